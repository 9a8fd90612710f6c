package coordinator

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/test/bufconn"

	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
	"github.com/hyperc/hyperc/proto/join"
)

// listeners is the ways to reach a run: in this process, over TLS, and for metrics.
type listeners struct {
	cfg              Config
	workers, metrics net.Listener // nil unless asked for
	join             *join.File
	failed           chan error
	closers          []func()
	stopLocal        func() // returns once the local workers have reported
	serving          sync.WaitGroup
}

// openListeners takes the ports before anything is written, so that a bad address
// leaves no trace.
func openListeners(cfg Config) (*listeners, error) {
	ls := &listeners{cfg: cfg, failed: make(chan error, 3), stopLocal: func() {}}
	var err error
	if cfg.Credentials != "" {
		if ls.join, err = join.Read(cfg.Credentials); err != nil {
			return nil, folder.Refusef("--credentials: %w", err)
		} else if ls.join.Secret == nil {
			return nil, folder.Refusef("--credentials: %s is of a finished run, and holds no secret; give a copy that was made during the run", cfg.Credentials)
		} else if _, err := storedCredentials(cfg.Dir); err != nil {
			return nil, err
		}
	} else if cfg.Listen != "" {
		if ls.join, err = storedCredentials(cfg.Dir); err != nil {
			return nil, err
		} else if ls.join == nil || ls.join.Finished {
			ls.join = join.New()
		}
	}
	if ls.workers, err = ls.listen("--listen", cfg.Listen); err == nil {
		ls.metrics, err = ls.listen("--metrics", cfg.Metrics)
	}
	if err != nil {
		ls.close()
		return nil, err
	}
	return ls, nil
}

// storedCredentials returns the folder's join.json, or nil if it has none. The workers
// of an earlier coordinator hold its secret, so no error may lead to a new one.
func storedCredentials(dir string) (*join.File, error) {
	file, err := join.Read(filepath.Join(dir, folder.JoinName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
		return nil, folder.Refusef("%w. Restore that file, or delete it to get a new secret, which workers with a copy of the old one must fetch", err)
	}
	return file, nil
}

func storeCredentials(dir folder.Dir, file *join.File) error {
	return dir.WriteFile(folder.JoinName, file.JSON(), 0o600)
}

// forgetCredentials takes the secret and the addresses out of a finished run's folder, which is then
// fit to be published. The file stays, to tell workers that have yet to start that there is nothing to do.
func forgetCredentials(dir folder.Dir) error {
	if file, _ := storedCredentials(dir.Path); file == nil || file.Secret == nil {
		return nil
	}
	return storeCredentials(dir, join.Finished())
}

func (ls *listeners) listen(flag, address string) (net.Listener, error) {
	if address == "" {
		return nil, nil
	}
	l, err := net.Listen("tcp", address)
	if err != nil {
		return nil, folder.Refusef("%s: %w; it takes HOST:PORT, or :0 for a free port on all interfaces", flag, err)
	}
	ls.closers = append(ls.closers, func() { _ = l.Close() })
	return l, nil
}

func (ls *listeners) serve(r *run) error {
	if ls.metrics != nil {
		server := &http.Server{Handler: metricsHandler(r.snapshot), ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second, MaxHeaderBytes: 16 << 10}
		ls.closers = append(ls.closers, func() { _ = server.Close() })
		ls.serving.Go(func() { ls.failed <- server.Serve(ls.metrics) })
		ls.cfg.Log.Info("serving /metrics and /healthz", "address", ls.metrics.Addr())
	}
	if ls.workers != nil {
		if err := ls.serveRemote(r); err != nil {
			return err
		}
	}
	if ls.cfg.Local != nil {
		return ls.serveLocal(r)
	}
	return nil
}

func (ls *listeners) serveGRPC(s *service, l net.Listener, options ...grpc.ServerOption) {
	server := grpc.NewServer(append(options, grpc.MaxRecvMsgSize(pb.MaxMessage), grpc.WaitForHandlers(true))...)
	pb.RegisterCoordinatorServiceServer(server, s)
	healthy := health.NewServer()
	healthy.SetServingStatus(pb.CoordinatorService_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(server, healthy)
	ls.closers = append(ls.closers, server.Stop)
	ls.serving.Go(func() {
		if err := server.Serve(l); err != nil {
			ls.failed <- err
		}
	})
}

func (ls *listeners) serveRemote(r *run) error {
	config, err := ls.join.CoordinatorTLS()
	if err != nil {
		return err
	}
	ls.serveGRPC(newService(r, true), ls.workers,
		grpc.Creds(credentials.NewTLS(config)), grpc.ConnectionTimeout(20*time.Second),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Minute, Timeout: time.Minute}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}))
	host, _ := os.Hostname()
	interfaces, _ := net.InterfaceAddrs()
	ls.join.Addresses, ls.join.Finished = addresses(ls.workers.Addr().(*net.TCPAddr), ls.cfg.Advertise, host, interfaces), false
	if err := storeCredentials(r.locked.dir, ls.join); err != nil {
		return err
	}
	ls.cfg.Log.Info("listening for workers, which join by `hyperc worker DIR`", "address", ls.join.Addresses[0], "dir", ls.cfg.Dir)
	return nil
}

func (ls *listeners) serveLocal(r *run) error {
	pipe := bufconn.Listen(1 << 20)
	ls.serveGRPC(newService(r, false), pipe)
	conn, err := grpc.NewClient("passthrough:///local", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return pipe.DialContext(ctx) }))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		defer conn.Close()
		if err := ls.cfg.Local(ctx, conn); err != nil && !errors.Is(err, context.Canceled) {
			ls.failed <- fmt.Errorf("local workers: %w", err)
		}
	})
	ls.stopLocal = func() {
		cancel()
		running.Wait()
	}
	return nil
}

func (ls *listeners) close() {
	for i := len(ls.closers) - 1; i >= 0; i-- {
		ls.closers[i]()
	}
	ls.serving.Wait()
}
