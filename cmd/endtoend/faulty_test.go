package endtoend

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/hyperc/hyperc/cmd/cli"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// faultyMain is hyperc with the network "fragile". One in twenty of its realizations
// goes wrong in the way that $FAULT names, and all do in the way of $FAULT_OF_ALL. Its price "bent"
// rises if its parameter, whose name $PARAMETER may give, is above 0.
func faultyMain() {
	bend := &parts.Param{Name: cmp.Or(os.Getenv("PARAMETER"), "bend"), Max: 1}
	ensembles.AddPrice(parts.Price{Name: "bent", Params: []*parts.Param{bend}, Form: func(v parts.Values) price.Form {
		return price.Func(func(_ int, s float64) float64 { return 2*v.Float(bend)*s*s - min(s, 0.5) })
	}})
	ensembles.AddNetwork(parts.Network{
		Name: "fragile", Help: "a ring that may go wrong",
		Build: func(g *network.Graph, _ parts.Values, src rand.Source) error {
			fault := os.Getenv("FAULT_OF_ALL")
			if src.Uint64()%20 == 0 && fault == "" {
				fault = os.Getenv("FAULT")
			}
			if path := os.Getenv("BUILDS"); path != "" && fault == "" {
				noteBuild(path, src.Uint64())
			}
			g.SmallWorld(g.N, 2, 0, src)
			return goWrong(fault)
		},
	})
	fmt.Println("this is faulty") // as a program may, before it calls Main
	cli.Main()
}

// logger holds standard output from the start of the program.
var logger = log.New(os.Stdout, "", 0)

func goWrong(fault string) error {
	switch fault {
	case "error":
		return errors.New("it does not work")
	case "panic":
		panic("a slip")
	case "overflow":
		debug.SetMaxStack(1 << 20)
		os.Exit(recurse(0))
	case "exit":
		os.Exit(2)
	case "kill":
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
	case "chatter":
		logger.Println("runtime: 3 ms")
		logger.Println("and more")
	case "hang":
		time.Sleep(time.Hour)
	case "stop": // only the first time
		if os.Mkdir("has-stopped", 0o700) == nil {
			return exec.Command("sh", "-c", "kill -STOP $PPID").Run()
		}
	case "spin": // for longer than a frozen process is given
		spin(4 * time.Second)
	case "toil":
		spin(100 * time.Millisecond)
	case "delegate":
		return exec.Command("sh", "-c", `end=$(($(date +%s) + 6)); while [ "$(date +%s)" -lt $end ]; do :; done`).Run()
	case "greed": // far more than the tests allow
		fill(2000)
	case "appetite": // several times the estimate
		fill(150)
	}
	return nil
}

// noteBuild adds a line to a file, which is the same each time that a realization is built, and takes a while.
func noteBuild(path string, draw uint64) {
	if file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil {
		fmt.Fprintln(file, draw)
		file.Close()
	}
	time.Sleep(300 * time.Millisecond)
}

func spin(d time.Duration) {
	for end := time.Now().Add(d); time.Now().Before(end); {
		continue
	}
}

func recurse(depth int) int {
	if depth < 0 {
		return 0
	}
	return 1 + recurse(depth+1)
}

func fill(megabytes int) {
	var held [][]byte
	for range megabytes {
		held = append(held, bytes.Repeat([]byte{1}, 1e6))
	}
	time.Sleep(100 * time.Millisecond)
	runtime.KeepAlive(held)
}
