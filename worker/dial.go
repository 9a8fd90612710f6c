package worker

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"

	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
	"github.com/hyperc/hyperc/proto/join"
)

// doubt is how long a new worker disbelieves that the run is finished. A
// coordinator that extends the study may be starting beside it.
const doubt = 5 * time.Second

// dialer reads join.json anew for each connection, since a new coordinator may
// have a new address.
type dialer struct {
	path  string
	began time.Time
	live  bool // the file has been seen unfinished
}

func (d *dialer) dial() (*route, error) {
	path := d.path
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, folder.JoinName)
	}
	file, err := join.Read(path)
	switch {
	case errors.Is(err, fs.ErrPermission), err != nil && !errors.As(err, new(*fs.PathError)):
		return nil, folder.Refusef("%w", err)
	case err != nil: // not there yet, or the file system has a hiccup
		return nil, transient{err}
	case file.Finished && (d.live || time.Since(d.began) > doubt):
		return nil, errFinished
	case file.Finished:
		return nil, transient{errors.New("the folder's last run is finished")}
	}
	d.live = true
	config, err := file.WorkerTLS()
	if err != nil {
		return nil, err
	}
	// gRPC tries the addresses in order, each a quarter of a second after the last.
	var state resolver.State
	for _, address := range file.Addresses {
		state.Addresses = append(state.Addresses, resolver.Address{Addr: address, ServerName: config.ServerName})
	}
	addresses := manual.NewBuilderWithScheme("hyperc")
	addresses.InitialState(state)
	conn, err := grpc.NewClient("hyperc:///"+config.ServerName,
		grpc.WithResolvers(addresses), grpc.WithTransportCredentials(credentials.NewTLS(config)),
		grpc.WithNoProxy(), // https_proxy is often set on clusters, and leads outside
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 20 * time.Second, Timeout: 20 * time.Second}),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(pb.MaxMessage)))
	if err != nil {
		return nil, err
	}
	return &route{conn, func() { _ = conn.Close() }}, nil
}
