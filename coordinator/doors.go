package coordinator

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync"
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

// doors is the ways to a run: in this process, over TLS, and for metrics.
type doors struct {
	cfg              Config
	workers, metrics net.Listener // nil unless asked for
	join             *join.File
	failed           chan error
	closers          []func()
	stopLocal        func() // returns once the local workers have reported
	serving          sync.WaitGroup
}

// openDoors takes the ports before anything is written, so that a bad address
// leaves no trace.
func openDoors(cfg Config) (*doors, error) {
	d := &doors{cfg: cfg, failed: make(chan error, 3), stopLocal: func() {}}
	var err error
	if cfg.Credentials != "" {
		if d.join, err = join.Read(cfg.Credentials); err != nil {
			return nil, folder.Refusef("--credentials: %w", err)
		}
	}
	if d.workers, err = d.listen("--listen", cfg.Listen); err == nil {
		d.metrics, err = d.listen("--metrics", cfg.Metrics)
	}
	if err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

func (d *doors) listen(flag, address string) (net.Listener, error) {
	if address == "" {
		return nil, nil
	}
	l, err := net.Listen("tcp", address)
	if err != nil {
		return nil, folder.Refusef("%s: %w; it takes HOST:PORT, or :0 for a free port on all interfaces", flag, err)
	}
	d.closers = append(d.closers, func() { _ = l.Close() })
	return l, nil
}

func (d *doors) serve(r *run) error {
	if d.metrics != nil {
		server := &http.Server{Handler: metricsHandler(r.snapshot), ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second, MaxHeaderBytes: 16 << 10}
		d.closers = append(d.closers, func() { _ = server.Close() })
		d.serving.Go(func() { d.failed <- server.Serve(d.metrics) })
		d.cfg.Log.Info("serving /metrics and /healthz", "address", d.metrics.Addr())
	}
	if d.workers != nil {
		if err := d.serveRemote(r); err != nil {
			return err
		}
	}
	if d.cfg.Local != nil {
		return d.serveLocal(r)
	}
	return nil
}

func (d *doors) serveGRPC(s *service, l net.Listener, options ...grpc.ServerOption) {
	server := grpc.NewServer(append(options, grpc.MaxRecvMsgSize(pb.MaxMessage), grpc.WaitForHandlers(true))...)
	pb.RegisterCoordinatorServiceServer(server, s)
	healthy := health.NewServer()
	healthy.SetServingStatus(pb.CoordinatorService_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(server, healthy)
	d.closers = append(d.closers, server.Stop)
	d.serving.Go(func() {
		if err := server.Serve(l); err != nil {
			d.failed <- err
		}
	})
}

func (d *doors) serveRemote(r *run) (err error) {
	path := filepath.Join(d.cfg.Dir, folder.JoinName)
	if d.join == nil {
		// Workers of an earlier coordinator keep their way in.
		if d.join, err = join.Read(path); err != nil {
			d.join = join.New()
		}
	}
	config, err := d.join.CoordinatorTLS()
	if err != nil {
		return err
	}
	d.serveGRPC(newService(r, true), d.workers,
		grpc.Creds(credentials.NewTLS(config)), grpc.ConnectionTimeout(20*time.Second),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Minute, Timeout: time.Minute}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}))
	host, _ := os.Hostname()
	interfaces, _ := net.InterfaceAddrs()
	d.join.Addresses, d.join.Finished = addresses(d.workers.Addr().(*net.TCPAddr), d.cfg.Advertise, host, interfaces), false
	if err := folder.WriteFile(path, d.join.JSON(), 0o600); err != nil {
		return err
	}
	d.cfg.Log.Info("listening for workers, which join by `hyperc worker DIR`", "address", d.join.Addresses[0], "dir", d.cfg.Dir)
	return nil
}

// announceEnd tells workers that have yet to start that there is nothing to do.
func (d *doors) announceEnd() {
	if d.workers != nil {
		d.join.Finished = true
		_ = folder.WriteFile(filepath.Join(d.cfg.Dir, folder.JoinName), d.join.JSON(), 0o600) // else they give up in time
	}
}

func (d *doors) serveLocal(r *run) error {
	pipe := bufconn.Listen(1 << 20)
	d.serveGRPC(newService(r, false), pipe)
	conn, err := grpc.NewClient("passthrough:///local", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return pipe.DialContext(ctx) }))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		defer conn.Close()
		if err := d.cfg.Local(ctx, conn); err != nil && !errors.Is(err, context.Canceled) {
			d.failed <- fmt.Errorf("local workers: %w", err)
		}
	})
	d.stopLocal = func() {
		cancel()
		running.Wait()
	}
	return nil
}

func (d *doors) close() {
	for i := len(d.closers) - 1; i >= 0; i-- {
		d.closers[i]()
	}
	d.serving.Wait()
}
