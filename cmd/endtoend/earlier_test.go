package endtoend

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"google.golang.org/grpc"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker"
)

// A Go program knows nothing of its folder's age, and gives its own study to both
// the coordinator and the workers.
func TestAProgramExtendsAFolderInWhichAutoMeantLocal(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join(format1, "auto-local"))))
	const yaml = "{n: [100, 2001], demand: lognormal, sweep: down, p_t: [0.1, 1], ranks: 1, realizations: 3}"
	study, err := ensembles.Parse([]byte(yaml), nil)
	check(t, err)
	missing, err := coordinator.Missing(study, dir, coordinator.Shard{})
	check(t, err)
	outcome, err := coordinator.Run(t.Context(), study, coordinator.Config{
		Dir: dir,
		Local: func(ctx context.Context, conn grpc.ClientConnInterface) error {
			return worker.Config{Cores: 1}.Local(ctx, conn, study)
		},
	})
	check(t, err)
	stored, err := ensembles.Load(dir)
	check(t, err)
	if missing != 2 || !outcome.Manifest.Complete || study.Approximate() != 0 || stored.Approximate() != 1 {
		t.Errorf("%d were missing; %d points were approximate and %d are; %+v", missing, study.Approximate(), stored.Approximate(), outcome.Manifest)
	}
}
