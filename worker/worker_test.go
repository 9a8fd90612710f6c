package worker_test

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/proto/join"
	"github.com/hyperc/hyperc/worker"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// served is a coordinator on loopback that waits for workers.
type served struct {
	t    *testing.T
	dir  string
	join *join.File
	stop context.CancelFunc
	// ended waits for the run's manifest.
	ended func() folder.Manifest
}

func serve(t *testing.T, yaml string, input []byte, leaseTimeout time.Duration) *served {
	study, err := ensembles.Parse([]byte(yaml), func(string) ([]byte, error) { return input, nil })
	check(t, err)
	return serveStudy(t, study, leaseTimeout)
}

func serveStudy(t *testing.T, study *ensembles.Study, leaseTimeout time.Duration) *served {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	s := &served{t: t, dir: t.TempDir(), stop: cancel}
	listening := make(chan struct{})
	ready := sync.OnceFunc(func() { close(listening) })
	s.ended = sync.OnceValue(func() folder.Manifest {
		defer ready()
		outcome, err := coordinator.Run(ctx, study, coordinator.Config{
			Dir: s.dir, Listen: "127.0.0.1:0", LeaseTimeout: leaseTimeout, Progress: func(folder.Manifest) { ready() },
		})
		if err != nil {
			t.Error(err)
			return folder.Manifest{}
		}
		return outcome.Manifest
	})
	go s.ended()
	t.Cleanup(func() { s.ended() })
	<-listening
	var err error
	s.join, err = join.Read(filepath.Join(s.dir, folder.JoinName))
	check(t, err)
	return s
}

// work runs a worker with a copy of join.json, and returns its log.
func (s *served) work(cfg worker.Config) (string, error) {
	cfg.Join = filepath.Join(s.t.TempDir(), "copy.json")
	check(s.t, os.WriteFile(cfg.Join, s.join.JSON(), 0o600))
	var log bytes.Buffer
	var mu sync.Mutex
	cfg.Log = hclog.New(&hclog.LoggerOptions{Output: &log, Mutex: &mu})
	err := worker.Run(s.t.Context(), cfg)
	mu.Lock()
	defer mu.Unlock()
	return log.String(), err
}

func (s *served) finish(cfg worker.Config) string {
	s.t.Helper()
	log, err := s.work(cfg)
	if check(s.t, err); !s.ended().Complete {
		s.t.Fatalf("%+v", s.ended())
	}
	return log
}

const small = "{n: 30, k: 4, realizations: 3}"

func TestDeadAddressesAndProxiesArePassedOver(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer silent.Close()
	s := serve(t, small, nil, 0)
	closed, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, closed.Close())
	t.Setenv("https_proxy", "http://"+closed.Addr().String())
	s.join.Addresses = append([]string{silent.Addr().String(), closed.Addr().String()}, s.join.Addresses...)
	s.finish(worker.Config{Cores: 1})
}

func TestALargeInputArrivesAndIsCached(t *testing.T) {
	var edges bytes.Buffer
	edges.WriteString("source,target\n")
	for i := 0; edges.Len() < 5<<20; i++ {
		fmt.Fprintf(&edges, "n%0500d,n%0500d\n", i, i+1)
	}
	cfg := worker.Config{Cores: 1, Cache: t.TempDir()}
	fetches := func() bool {
		return strings.Contains(serve(t, "{edges: e.csv, sweep: down, a: 0, realizations: 1}", edges.Bytes(), 0).finish(cfg), "fetched an input")
	}
	if !fetches() || fetches() {
		t.Fatal("the first worker must fetch, and the second must not")
	}
	cached, _ := filepath.Glob(filepath.Join(cfg.Cache, "*"))
	check(t, os.WriteFile(cached[0], []byte("source,target\na,b\n"), 0o600))
	if !fetches() {
		t.Error("a damaged cache was believed")
	}
}

func TestWrongCredentialsEndAWorker(t *testing.T) {
	s := serve(t, small, nil, 0)
	s.join = join.New(s.join.Addresses...)
	_, err := s.work(worker.Config{Cores: 1})
	if s.stop(); err == nil || !strings.Contains(err.Error(), "credentials") || s.ended().Done != 0 {
		t.Errorf("%v, %+v", err, s.ended())
	}
}

func TestAWorkerGivesUpOnAMissingCoordinator(t *testing.T) {
	s := serve(t, small, nil, 0)
	s.stop()
	s.ended()
	if _, err := s.work(worker.Config{Cores: 2, Patience: 200 * time.Millisecond}); err == nil || !strings.Contains(err.Error(), "no coordinator for 200ms") {
		t.Error(err)
	}
}

func TestARealizationMayOutlastManyLeaseTimeouts(t *testing.T) {
	effort.OnlyLong(t)
	if testing.Short() {
		t.Skip("the realization takes long")
	}
	serve(t, "{n: 300000, realizations: 1}", nil, 200*time.Millisecond).finish(worker.Config{Cores: 1})
}

// stored writes a catalog of three paths, and returns the folder of its prepared study.
func stored(t *testing.T) (dir string, study *ensembles.Study) {
	nets, dir := t.TempDir(), t.TempDir()
	for i := range 3 {
		check(t, os.WriteFile(filepath.Join(nets, fmt.Sprint(i, ".csv")), fmt.Appendf(nil, "source,target\na,b\nb,c%d\n", i), 0o600))
	}
	study, err := ensembles.Load("", ensembles.Flag{Key: "edges", Value: nets})
	check(t, err)
	check(t, study.Store(folder.Dir{Path: dir}))
	return dir, study
}

func TestAWorkerFetchesOnlyTheNetworksThatItNeeds(t *testing.T) {
	dir, _ := stored(t)
	study, err := ensembles.Load(dir, ensembles.Flag{Key: "realizations", Value: "2"})
	check(t, err)
	cache := t.TempDir()
	serveStudy(t, study, 0).finish(worker.Config{Cores: 1, Cache: cache})
	if cached, _ := filepath.Glob(filepath.Join(cache, "*")); len(cached) != 3 {
		t.Errorf("it holds %d files, and needs the index and two of three networks", len(cached))
	}
}

func TestADamagedCopyFailsItsRealizationAlone(t *testing.T) {
	dir, first := stored(t)
	study, err := ensembles.Load(dir)
	check(t, err)
	s := serveStudy(t, study, 0)
	for _, dir := range []string{dir, s.dir} {
		check(t, os.WriteFile(filepath.Join(dir, first.NetworkFiles()[0].Path), []byte("x,y\n"), 0o600))
	}
	_, err = s.work(worker.Config{Cores: 1})
	if m := s.ended(); err != nil || m.Done != 2 || m.Failed != 1 || !strings.Contains(m.Failures[0].Error, ".csv cannot be read") {
		t.Errorf("%v, %+v", err, m)
	}
}
