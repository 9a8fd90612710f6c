package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

const (
	// longPoll is how long Lease waits for work.
	longPoll = 5 * time.Second
	// beatsPerTimeout is how many heartbeats a worker may miss.
	beatsPerTimeout = 6
	pieceSize       = 1 << 20
	maxCores        = 1 << 16
	maxStack        = 8 << 10
)

var (
	errClosed   = status.Error(codes.Unavailable, "the coordinator is stopping")
	errStranger = status.Error(codes.NotFound, "this worker has not joined")
)

// service is the gRPC face of a run.
type service struct {
	pb.UnimplementedCoordinatorServiceServer
	*run
	welcome *pb.JoinResponse
	remote  bool
}

func newService(r *run, remote bool) *service {
	welcome := &pb.JoinResponse{Study: r.study.YAML(), HeartbeatMillis: uint32(min(r.cfg.LeaseTimeout/beatsPerTimeout, time.Minute).Milliseconds())}
	welcome.LeaseTimeoutMillis = uint64(r.cfg.LeaseTimeout.Milliseconds())
	for _, in := range r.study.Inputs() {
		welcome.Inputs = append(welcome.Inputs, &pb.Input{Path: in.Path, Sha256: in.SHA256})
	}
	return &service{run: r, welcome: welcome, remote: remote}
}

// printable makes a worker's text safe for logs and terminals.
func printable(text string, most int) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, text[:min(len(text), most)])
}

// printableLines is like printable, and keeps the lines and their indentation.
func printableLines(text string, most int) string {
	lines := strings.Split(strings.ReplaceAll(text[:min(len(text), most)], "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = printable(line, most)
	}
	return strings.Join(lines, "\n")
}

func (s *service) Join(_ context.Context, req *pb.JoinRequest) (*pb.JoinResponse, error) {
	host, refusal := printable(req.Host, 255), ""
	lacking := slices.DeleteFunc(s.study.Parts(), func(part string) bool { return slices.Contains(req.Parts, part) })
	switch {
	case req.Release != folder.Release:
		refusal = fmt.Sprintf("the worker is hyperc %s and the coordinator %s; use the same version on both",
			cmp.Or(printable(req.Release, 40), "0.3.0 or older"), folder.Release)
	case s.remote && req.Fingerprint != ensembles.Fingerprint():
		refusal = "the worker's numerical results differ from the coordinator's; run `hyperc verify` on both, and use the same version"
	case len(lacking) > 0:
		refusal = fmt.Sprintf("the study needs %s, which the worker's program lacks; run the coordinator's program as the worker",
			strings.Join(lacking, ", "))
	}
	if refusal != "" {
		s.cfg.Log.Warn("worker refused", "host", host, "reason", refusal)
		return nil, status.Error(codes.FailedPrecondition, refusal)
	}
	s.mu.Lock()
	newcomer := s.table.Join(req.Worker, host, s.now()) && s.remote
	if newcomer {
		s.progress.Credit(host)
	}
	s.mu.Unlock()
	if newcomer {
		s.cfg.Log.Info("worker joined", "host", host)
	}
	return s.welcome, nil
}

func (s *service) Fetch(req *pb.FetchRequest, stream grpc.ServerStreamingServer[pb.FetchResponse]) error {
	data, err := s.study.ReadInput(req.Sha256)
	if errors.Is(err, ensembles.ErrNoInput) {
		return status.Error(codes.NotFound, err.Error())
	} else if err != nil {
		return status.Error(codes.DataLoss, printable(err.Error(), 1000))
	}
	for piece := range slices.Chunk(data, pieceSize) {
		if err := stream.Send(&pb.FetchResponse{Data: piece}); err != nil {
			return err
		}
	}
	return nil
}

func (s *service) Lease(ctx context.Context, req *pb.LeaseRequest) (*pb.LeaseResponse, error) {
	ctx, cancel := context.WithTimeout(ctx, longPoll)
	defer cancel()
	for ctx.Err() == nil {
		response, news, err := s.grant(req)
		if news == nil {
			return response, err
		}
		select {
		case <-news:
		case <-s.over:
		case <-ctx.Done():
		}
	}
	return &pb.LeaseResponse{}, nil
}

// grant returns an answer, or else a channel to wait on.
func (s *service) grant(req *pb.LeaseRequest) (*pb.LeaseResponse, <-chan struct{}, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case !s.table.Seen(req.Worker, s.now()):
		return nil, nil, errStranger
	case s.finished():
		return &pb.LeaseResponse{Finished: true}, nil, nil
	case s.closed || s.failure != nil:
		return nil, nil, errClosed
	}
	s.table.SetCores(req.Worker, int(min(req.Cores, maxCores)))
	s.table.SetMemory(req.Worker, req.Memory, s.now())
	l, ok := s.table.Grant(req.Worker, s.now())
	if !ok && s.table.Available() {
		// There is work, but not for this core. Every report would wake it in vain.
		return nil, s.ticked, nil
	} else if !ok {
		return nil, s.news, nil
	}
	return &pb.LeaseResponse{Batch: &pb.Batch{
		Lease: l.ID, Point: s.study.ID(l.Point), First: uint32(s.cfg.Shard.realization(l.Point, l.First)),
		Count: uint32(l.Count), Stride: uint32(s.cfg.Shard.stride()), BudgetMillis: uint32(l.Budget.Milliseconds()),
	}}, nil, nil
}

func (s *service) Report(_ context.Context, req *pb.ReportRequest) (*pb.ReportResponse, error) {
	s.mu.Lock()
	joined, finished := s.table.Seen(req.Worker, s.now()), s.finished()
	s.mu.Unlock()
	if !joined {
		return nil, errStranger
	} else if finished {
		return &pb.ReportResponse{}, nil
	}
	point, err := s.validate(req)
	if err != nil {
		s.cfg.Log.Warn("report refused", "reason", err)
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if err := s.record(point, req); err != nil {
		if !errors.Is(err, errClosed) {
			s.fail(err)
		}
		return nil, errClosed
	}
	return &pb.ReportResponse{}, nil
}

// validate checks a report, and takes out the results that are out of date. A worker may
// have begun those for an earlier coordinator, with a smaller catalog.
func (s *service) validate(req *pb.ReportRequest) (point int, err error) {
	point, ok := s.study.Point(req.Point)
	if !ok {
		return 0, errors.New("its point is not in the study")
	}
	_, most := s.study.RealizationsAt(point)
	kept := req.Results[:0]
	for _, result := range req.Results {
		if int(result.Realization) >= most {
			return 0, fmt.Errorf("realization %d is not in the study", result.Realization)
		}
		current := true
		if result.Error != "" {
			result.Error, result.Stack = printable(result.Error, 1000), printableLines(result.Stack, maxStack)
		} else if err = s.study.Check(point, result.Record); err == nil {
			current, err = s.study.Current(point, int(result.Realization), result.Record)
		}
		if err != nil {
			return 0, fmt.Errorf("realization %d: %w", result.Realization, err)
		} else if current {
			kept = append(kept, result)
		}
	}
	req.Results = kept
	return point, nil
}

func (s *service) Heartbeat(_ context.Context, req *pb.HeartbeatRequest) (*pb.HeartbeatResponse, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.table.Seen(req.Worker, s.now()) {
		return nil, errStranger
	}
	s.table.SetStalled(req.Worker, req.Stalled)
	if s.table.Renew(req.Worker, req.Leases, s.now()); req.Leaving {
		s.table.Leave(req.Worker)
		s.notify()
	}
	return &pb.HeartbeatResponse{Finished: s.finished()}, nil
}
