//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// yardstick is a program that sweeps down like yardstick/paper.cpp, or "" for none.
type yardstick string

// compileYardstick builds the C++ source with $CXX or c++, into a folder. It returns
// none if there is no such compiler.
func compileYardstick(source, dir string) yardstick {
	compiler, err := exec.LookPath(cmp.Or(os.Getenv("CXX"), "c++"))
	if err != nil {
		return ""
	}
	program := filepath.Join(dir, "paper")
	execute(exec.Command(compiler, "-std=c++17", "-O3", "-march=native", "-o", program, source))
	return yardstick(program)
}

// sweep runs the program on the instance in a folder, and returns what it prints.
func (y yardstick) sweep(dir string, a float64) (output string) {
	return execute(exec.Command(string(y), dir, fmt.Sprint(a))).output
}

// printed returns the number that follows name= in the output of a sweep.
func printed(output, name string) float64 {
	match := regexp.MustCompile(name + `=([0-9.]+)`).FindStringSubmatch(output)
	if match == nil {
		panic(fmt.Errorf("the yardstick has printed no %s=, but %q", name, output))
	}
	return must(strconv.ParseFloat(match[1], 64))
}
