package worker

import (
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/limits"
)

func TestAStudyThatFitsNoCoreIsRefused(t *testing.T) {
	defer func(real func() limits.Limits) { allowed = real }(allowed)
	allowed = func() limits.Limits { return limits.Limits{Cores: 4, Memory: 100e6} }
	study, err := ensembles.Parse([]byte("n: 1000000"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Fit(study, 4, nil); err == nil || !strings.Contains(err.Error(), "may use 100 MB") {
		t.Error(err)
	}
}
