package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// faultyMain is hyperc with the network "fragile". One in twenty of its realizations
// goes wrong in the way that $FAULT names, and all do in the way of $FAULT_OF_ALL.
func faultyMain() {
	ensembles.AddNetwork(parts.Network{
		Name: "fragile", Help: "a ring that may go wrong",
		Build: func(g *network.Graph, _ parts.Values, src rand.Source) error {
			fault := os.Getenv("FAULT_OF_ALL")
			if src.Uint64()%20 == 0 && fault == "" {
				fault = os.Getenv("FAULT")
			}
			g.SmallWorld(g.N, 2, 0, src)
			return goWrong(fault)
		},
	})
	fmt.Println("this is faulty") // as a program may, before it calls Main
	main()
}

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
	case "greed": // far more than the tests allow
		fill(2000)
	case "appetite": // several times the estimate
		fill(150)
	}
	return nil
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
