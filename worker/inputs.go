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

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

// fetchStudy reads the coordinator's study. Its paths only name inputs: no file
// of this machine is opened by them.
func (w *worker) fetchStudy(ctx context.Context, s *session) (*ensembles.Study, error) {
	contents := map[string][]byte{}
	for _, in := range s.welcome.Inputs {
		var err error
		if contents[in.Path], err = w.fetch(ctx, s, in.Sha256); err != nil {
			return nil, err
		}
	}
	study, err := ensembles.Parse(s.welcome.Study, func(path string) ([]byte, error) {
		if data, ok := contents[path]; ok {
			return data, nil
		}
		return nil, errors.New("the coordinator has not sent it")
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the coordinator's study, which may need a newer hyperc: %s", err.Error())
	}
	return study, nil
}

// fetch returns an input from the cache, or else from the coordinator.
func (w *worker) fetch(ctx context.Context, s *session, checksum string) ([]byte, error) {
	matches := func(data []byte) bool {
		sum := sha256.Sum256(data)
		return hex.EncodeToString(sum[:]) == checksum
	}
	if sum, err := hex.DecodeString(checksum); err != nil || len(sum) != sha256.Size {
		return nil, errors.New("the coordinator names an input by something other than a checksum")
	}
	cached := filepath.Join(w.cfg.Cache, checksum)
	if w.cfg.Cache != "" {
		if data, err := os.ReadFile(cached); err == nil && matches(data) {
			return data, nil
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var data []byte
	stream, err := s.Fetch(ctx, &pb.FetchRequest{Sha256: checksum})
	for err == nil {
		var piece *pb.FetchResponse
		piece, err = stream.Recv()
		data = append(data, piece.GetData()...)
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	} else if !matches(data) {
		return nil, transient{errors.New("an input has arrived with the wrong checksum")}
	}
	w.cfg.Log.Info("fetched an input", "bytes", len(data))
	if w.cfg.Cache != "" && os.MkdirAll(w.cfg.Cache, 0o700) == nil {
		_ = folder.WriteFile(cached, data, 0o600) // without it, the next worker fetches again
	}
	return data, nil
}
