package worker

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

// readFunc returns one of a study's files by its path, as for ensembles.Parse.
type readFunc = func(path string) ([]byte, error)

// filesOf returns the files of a study that this process has loaded.
func filesOf(study *ensembles.Study) readFunc {
	return func(path string) ([]byte, error) {
		for _, in := range study.Inputs() {
			if in.Path == path {
				return study.ReadInput(in.SHA256)
			}
		}
		return study.ReadInput(filepath.Base(path))
	}
}

// fetchStudy reads the coordinator's study. Its paths only name inputs: no file
// of this machine is opened by them.
func (w *worker) fetchStudy(ctx context.Context, s *session) (*ensembles.Study, readFunc, error) {
	contents := map[string][]byte{}
	for _, in := range s.welcome.Inputs {
		data, cached, err := w.fetch(ctx, s, in.Sha256)
		if err != nil {
			return nil, nil, err
		} else if !cached {
			w.cfg.Log.Info("fetched an input", "bytes", len(data))
		}
		contents[in.Path] = data
	}
	parsed := false
	read := func(path string) ([]byte, error) {
		if data, ok := contents[path]; ok {
			return data, nil
		} else if !parsed {
			return nil, errors.New("the coordinator has not sent it")
		}
		return w.fetchNetwork(filepath.Base(path))
	}
	study, err := ensembles.Parse(s.welcome.Study, read)
	parsed = true
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the coordinator's study: %s", err.Error())
	}
	return study, read, nil
}

// fetchNetwork returns a file of a catalog, at the time when a realization needs it.
func (w *worker) fetchNetwork(checksum string) (data []byte, err error) {
	var missing error
	err = w.call(w.talk, reportTimeout, func(ctx context.Context, s *session) (err error) {
		data, _, err = w.fetch(ctx, s, checksum)
		if code := status.Code(err); code == codes.DataLoss || code == codes.NotFound {
			missing = fmt.Errorf("the coordinator says: %s", status.Convert(err).Message())
			return nil
		}
		return err
	})
	if err != nil {
		w.end(err) // so that no realization is blamed for it
		return nil, err
	}
	return data, missing
}

// fetch returns an input from the cache, or else from the coordinator.
func (w *worker) fetch(ctx context.Context, s *session, checksum string) (data []byte, cached bool, err error) {
	matches := func(data []byte) bool {
		sum := sha256.Sum256(data)
		return hex.EncodeToString(sum[:]) == checksum
	}
	if sum, err := hex.DecodeString(checksum); err != nil || len(sum) != sha256.Size {
		return nil, false, errors.New("the coordinator names an input by something other than a checksum")
	}
	copyPath := filepath.Join(w.cfg.Cache, checksum)
	if w.cfg.Cache != "" {
		if data, err := os.ReadFile(copyPath); err == nil && matches(data) {
			return data, true, nil
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := s.Fetch(ctx, &pb.FetchRequest{Sha256: checksum})
	for err == nil {
		var piece *pb.FetchResponse
		piece, err = stream.Recv()
		data = append(data, piece.GetData()...)
	}
	if !errors.Is(err, io.EOF) {
		return nil, false, err
	} else if !matches(data) {
		return nil, false, transient{errors.New("an input has arrived with the wrong checksum")}
	}
	if w.cfg.Cache != "" && os.MkdirAll(w.cfg.Cache, 0o700) == nil {
		_ = folder.WriteFile(copyPath, data, 0o600) // without it, the next worker fetches again
	}
	return data, false, nil
}
