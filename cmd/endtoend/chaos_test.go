//go:build unix

package endtoend

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/proto/join"
)

var (
	faults    = flag.Int("faults", 0, "faults that TestChaos causes, in place of the usual or the long form's number")
	chaosSeed = flag.Uint64("seed", 1, "seed of those faults")
)

// wire leads to the present coordinator of a folder, and can be cut.
type wire struct {
	net.Listener
	mu    sync.Mutex
	conns []net.Conn
}

func newWire(t *testing.T, joinPath string) *wire {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	w := &wire{Listener: listener}
	t.Cleanup(func() {
		_ = listener.Close()
		w.cut()
	})
	go func() {
		for near, err := w.Accept(); err == nil; near, err = w.Accept() {
			go w.carry(near, joinPath)
		}
	}()
	return w
}

func (w *wire) carry(near net.Conn, joinPath string) {
	defer near.Close()
	file, err := join.Read(joinPath)
	if err != nil || file.Finished {
		return
	}
	far, err := net.Dial("tcp", file.Addresses[0])
	if err != nil {
		return
	}
	w.mu.Lock()
	w.conns = append(w.conns, near, far)
	w.mu.Unlock()
	go func() {
		_, _ = io.Copy(far, near)
		_ = far.Close()
	}()
	_, _ = io.Copy(near, far)
}

func (w *wire) cut() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, conn := range w.conns {
		_ = conn.Close()
	}
	w.conns = nil
}

// TestChaos kills and freezes a coordinator and its workers, and cuts their
// connections. If the run ends too soon, it grows, so that every fault hits one.
func TestChaos(t *testing.T) {
	t.Log("seed", *chaosSeed)
	dir, random := t.TempDir(), rand.New(rand.NewPCG(*chaosSeed, 0))
	line := newWire(t, filepath.Join(dir, "out", folder.JoinName))
	check(t, os.WriteFile(filepath.Join(dir, "wire.json"), join.New(line.Addr().String()).JSON(), 0o600))

	realizations := 60
	study := func() string { return fmt.Sprint("--n 400 --q-rew 0,0.01,1 --realizations ", realizations) }
	launch := func(who int) *process {
		return start(t, dir, []string{
			"coordinator --listen 127.0.0.1:0 --credentials wire.json --lease-timeout 500ms --no-report -o out " + study(),
			"worker out --cores 1", "worker wire.json --cores 1", "worker wire.json --cores 2",
		}[who])
	}
	crew := []*process{launch(0), launch(1), launch(2), launch(3)}
	for range cmp.Or(*faults, effort.Rounds(t, 5, 15)) {
		time.Sleep(time.Duration(random.IntN(400)) * time.Millisecond)
		for who, p := range crew {
			if p.ended() {
				if p.expect(0); who == 0 {
					realizations += 60
				}
				crew[who] = launch(who)
			}
		}
		switch who := max(random.IntN(len(crew)+1)-1, 0); random.IntN(5) {
		case 0, 1:
			crew[who].kill()
			crew[who] = launch(who)
		case 2, 3:
			crew[who].signal(syscall.SIGSTOP)
			time.Sleep(time.Duration(random.IntN(1200)) * time.Millisecond)
			crew[who].signal(syscall.SIGCONT)
		default:
			line.cut()
		}
	}
	crew[0].expect(0)
	undisturbed(t, dir, study())
}
