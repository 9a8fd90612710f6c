package coordinator

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"
	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
	"github.com/hyperc/hyperc/proto/join"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// served is a coordinator on loopback, with no workers.
type served struct {
	t     *testing.T
	dir   string
	study *ensembles.Study
	join  *join.File
	// end stops the run, unless it has ended, and returns what came of it.
	end func() (*Outcome, error)

	mu  sync.Mutex
	log bytes.Buffer
}

func (s *served) logged() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.log.String()
}

func serve(t *testing.T) *served {
	t.Helper()
	study, err := ensembles.Parse([]byte("{n: 30, k: 4, realizations: 3}"), nil)
	check(t, err)
	return serveStudy(t, study)
}

func serveStudy(t *testing.T, study *ensembles.Study) *served {
	t.Helper()
	s := &served{t: t, dir: t.TempDir(), study: study}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	listening, ended := make(chan struct{}), make(chan error, 1)
	ready := sync.OnceFunc(func() { close(listening) })
	var outcome *Outcome
	go func() {
		defer ready()
		var err error
		outcome, err = Run(ctx, study, Config{
			Dir: s.dir, Listen: "127.0.0.1:0", Metrics: "127.0.0.1:0", Progress: func(folder.Manifest) { ready() },
			Log: hclog.New(&hclog.LoggerOptions{Output: &s.log, Mutex: &s.mu}),
		})
		ended <- err
	}()
	s.end = sync.OnceValues(func() (*Outcome, error) {
		cancel()
		err := <-ended
		return outcome, err
	})
	t.Cleanup(func() { _, _ = s.end() })
	<-listening
	var err error
	s.join, err = join.Read(filepath.Join(s.dir, folder.JoinName))
	check(t, err)
	return s
}

func (s *served) dial(creds credentials.TransportCredentials) *grpc.ClientConn {
	conn, err := grpc.NewClient("passthrough:///"+s.join.Addresses[0], grpc.WithTransportCredentials(creds), grpc.WithNoProxy())
	check(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func (s *served) trusted() *grpc.ClientConn {
	config, err := s.join.WorkerTLS()
	check(s.t, err)
	return s.dial(credentials.NewTLS(config))
}

func hello() *pb.JoinRequest {
	return &pb.JoinRequest{Release: folder.Release, Worker: 1, Host: "test", Fingerprint: ensembles.Fingerprint()}
}

func (s *served) joined() pb.CoordinatorServiceClient {
	client := pb.NewCoordinatorServiceClient(s.trusted())
	_, err := client.Join(s.t.Context(), hello())
	check(s.t, err)
	return client
}

// report claims that one realization has the record of another.
func (s *served) report(claimed, actual int) *pb.ReportRequest {
	record, err := s.study.NewRealizer().Realize(nil, 0, actual)
	check(s.t, err)
	return &pb.ReportRequest{Worker: 1, Point: s.study.ID(0), Results: []*pb.Result{{Realization: uint32(claimed), Record: record}}}
}

func (s *served) stored() int {
	held, err := peek(s.dir)
	check(s.t, err)
	defer held.Close()
	return held.count
}

func TestStrangersGetNoTaskAndStoreNoResult(t *testing.T) {
	s := serve(t)
	s.joined() // so that the strangers may pose as a worker that is known
	// Each trusts any server, so only the coordinator's check stands in its way.
	trusting := func(config *tls.Config, err error) credentials.TransportCredentials {
		check(t, err)
		config.InsecureSkipVerify = true
		return credentials.NewTLS(config)
	}
	for name, creds := range map[string]credentials.TransportCredentials{
		"no TLS":                    insecure.NewCredentials(),
		"no certificate":            trusting(&tls.Config{}, nil),
		"another run's credentials": trusting(join.New().WorkerTLS()),
	} {
		conn := s.dial(creds)
		client := pb.NewCoordinatorServiceClient(conn)
		_, joining := client.Join(t.Context(), hello())
		_, leasing := client.Lease(t.Context(), &pb.LeaseRequest{Worker: 1})
		_, reporting := client.Report(t.Context(), s.report(0, 0))
		_, probing := grpc_health_v1.NewHealthClient(conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{})
		for _, err := range []error{joining, leasing, reporting, probing} {
			if status.Code(err) != codes.Unavailable {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	info, err := os.Stat(filepath.Join(s.dir, folder.JoinName))
	if check(t, err); s.stored() != 0 || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("%d results; join.json has mode %v", s.stored(), info.Mode())
	}
	if strings.Contains(s.logged(), base64.StdEncoding.EncodeToString(s.join.Secret)) {
		t.Error("the secret is in the log")
	}
}

func TestWorkersThatDifferAreRefused(t *testing.T) {
	s := serve(t)
	client := pb.NewCoordinatorServiceClient(s.trusted())
	for want, spoil := range map[string]func(*pb.JoinRequest){
		"the worker is hyperc 9.0.0 and the coordinator " + folder.Release: func(r *pb.JoinRequest) { r.Release = "9.0.0" },
		"the worker is hyperc 0.3.0 or older":                              func(r *pb.JoinRequest) { r.Release = "" },
		"numerical results differ":                                         func(r *pb.JoinRequest) { r.Fingerprint = "other" },
	} {
		request := hello()
		spoil(request)
		if _, err := client.Join(t.Context(), request); status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if _, err := client.Report(t.Context(), s.report(0, 0)); status.Code(err) != codes.NotFound || s.stored() != 0 {
		t.Errorf("a refused worker reports: %v", err)
	}
}

func TestResultsAreValidatedAndBounded(t *testing.T) {
	s := serve(t)
	client := s.joined()
	for i, spoil := range []func(*pb.ReportRequest){
		func(r *pb.ReportRequest) { r.Point++ },
		func(r *pb.ReportRequest) { r.Results[0].Realization = 3 },
		func(r *pb.ReportRequest) { r.Results[0].Record = r.Results[0].Record[1:] },
		func(r *pb.ReportRequest) { r.Results = append(r.Results, &pb.Result{Realization: 1}) },
		func(r *pb.ReportRequest) { r.Results[0].Record = make([]byte, pb.MaxMessage) },
	} {
		request := s.report(0, 0)
		spoil(request)
		if _, err := client.Report(t.Context(), request); !slices.Contains([]codes.Code{codes.InvalidArgument, codes.ResourceExhausted}, status.Code(err)) || s.stored() != 0 {
			t.Errorf("report %d: %v", i, err)
		}
	}
}

func TestAReportMayExceedTheDefaultOfGRPC(t *testing.T) {
	s := serve(t)
	request := s.report(0, 0)
	request.Results = slices.Repeat(request.Results, 5<<20/len(request.Results[0].Record))
	if _, err := s.joined().Report(t.Context(), request); err != nil || s.stored() != 1 {
		t.Error(err, s.stored())
	}
}

func TestADuplicateCountsOnceAndMustAgree(t *testing.T) {
	s := serve(t)
	client := s.joined()
	for range 2 {
		_, err := client.Report(t.Context(), s.report(1, 1))
		if check(t, err); s.stored() != 1 {
			t.Fatalf("%d results after an acknowledgement", s.stored())
		}
	}
	if _, err := client.Report(t.Context(), s.report(1, 2)); err == nil {
		t.Error("another record was acknowledged")
	}
	if outcome, err := s.end(); err == nil || !strings.Contains(err.Error(), "two results of realization 1 disagree") || outcome.Manifest.State != folder.Failed {
		t.Errorf("%v, %+v", err, outcome)
	}
}

func TestHealthAndMetrics(t *testing.T) {
	s := serve(t)
	_, err := s.joined().Report(t.Context(), s.report(0, 0))
	check(t, err)
	health, err := grpc_health_v1.NewHealthClient(s.trusted()).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{Service: "hyperc.v1.CoordinatorService"})
	if check(t, err); health.Status != grpc_health_v1.HealthCheckResponse_SERVING {
		t.Error(health)
	}
	address := regexp.MustCompile(`healthz: address=(\S+)`).FindStringSubmatch(s.logged())[1]
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	for path, want := range map[string]string{"/healthz": "ok", "/metrics": "\nhyperc_realizations_done 1\n"} {
		response, err := client.Get("http://" + address + path)
		check(t, err)
		body, err := io.ReadAll(response.Body)
		if check(t, errors.Join(err, response.Body.Close())); !strings.Contains(string(body), want) {
			t.Errorf("%s: %s", path, body)
		}
	}
}

func TestASecondCoordinatorIsRefused(t *testing.T) {
	s := serve(t)
	if _, err := Run(t.Context(), s.study, Config{Dir: s.dir}); !errors.As(err, new(folder.Refusal)) || !strings.Contains(err.Error(), "another coordinator is writing it") {
		t.Error(err)
	}
}

func TestAddresses(t *testing.T) {
	var interfaces []net.Addr
	for _, ip := range []string{"127.0.0.1", "192.0.2.1", "fe80::1", "2001:db8::1"} {
		interfaces = append(interfaces, &net.IPNet{IP: net.ParseIP(ip)})
	}
	for _, c := range []struct{ listen, advertised, want string }{
		{"::", "", "192.0.2.1:7 [2001:db8::1]:7 node:7 127.0.0.1:7"},
		{"127.0.0.1", "", "127.0.0.1:7"},
		{"::", "a b:8 ::1", "a:7 b:8 [::1]:7"},
	} {
		got := addresses(&net.TCPAddr{IP: net.ParseIP(c.listen), Port: 7}, strings.Fields(c.advertised), "node", interfaces)
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestShardsDivideEveryPointEvenly(t *testing.T) {
	const shards, points, count = 7, 21, 10
	for index := range shards {
		shard, total := Shard{index, shards}, 0
		for point := range points {
			var want, got []int
			for r := range count {
				if slot, ours := shard.slot(point, r); ours && slot == len(want) {
					want = append(want, r)
				}
			}
			for slot := range shard.share(point, count) {
				got = append(got, shard.realization(point, slot))
			}
			if total += len(got); !slices.Equal(got, want) || len(got) < 1 || len(got) > 2 {
				t.Errorf("shard %v, point %d: %v, want %v", shard, point, got, want)
			}
		}
		if total != points*count/shards {
			t.Errorf("shard %v has %d realizations", shard, total)
		}
	}
}

func TestAResultForANetworkThatHasMovedIsDropped(t *testing.T) {
	nets := t.TempDir()
	add := func(name string) *ensembles.Study {
		check(t, os.WriteFile(filepath.Join(nets, name), []byte("source,target\na,"+name+"\n"), 0o600))
		study, err := ensembles.Load("", ensembles.Flag{Key: "edges", Value: nets}, ensembles.Flag{Key: "realizations", Value: "3"})
		check(t, err)
		return study
	}
	earlier := served{t: t, study: add("x")}
	s := serveStudy(t, add("y"))
	client := s.joined()
	for realization, stored := range []int{1, 1, 2} { // only realization 1 is of y now
		_, err := client.Report(t.Context(), earlier.report(realization, realization))
		if check(t, err); s.stored() != stored {
			t.Errorf("after realization %d the journal holds %d", realization, s.stored())
		}
	}
}
