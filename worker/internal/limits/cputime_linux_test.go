package limits

import (
	"os/exec"
	"runtime"
	"testing"
	"time"

	"github.com/hyperc/hyperc/engine/testdata/effort"
)

func TestOnlyAProcessKilledAtItsLimitIsChargedThatMuch(t *testing.T) {
	effort.OnlyLong(t)
	// Others that take the cores between two ticks make the sampled time differ from the exact one.
	for range 2 * runtime.GOMAXPROCS(0) {
		go func() {
			for ; t.Context().Err() == nil; time.Sleep(700 * time.Microsecond) {
				for began := time.Now(); time.Since(began) < 700*time.Microsecond; {
				}
			}
		}()
	}
	for script, reaches := range map[string]bool{"while :; do :; done": true, "sleep 1.1; kill -KILL $$": false} {
		cmd := exec.Command("sh", "-c", "ulimit -t 1; "+script)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		charged := AwaitChargedTime(cmd.Process.Pid)
		if err := cmd.Wait(); err == nil || err.Error() != "signal: killed" || (charged >= time.Second) != reaches {
			t.Errorf("%q was charged %v and ended with %v", script, charged, err)
		}
	}
}
