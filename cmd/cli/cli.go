// Package cli is the command line of hyperc: flags, wiring and terminal output.
//
// A program that adds parts of its own, as package parts describes, calls Main after
// adding them. It then has every command, and serves as its own worker.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

// The exit statuses.
const (
	exitComplete = iota
	exitFailed
	exitUsage
)

// Main runs the command in os.Args, and exits with its status.
func Main() {
	worker.Init()
	// Go would end a crash with status 2, which here means bad input. This makes it abort.
	debug.SetTraceback("crash")
	// The tables and figures take as many cores as Go has, and a scheduler may have granted fewer.
	if cores := worker.Cores(); cores < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cores)
	}
	os.Exit(execute(untilStopped(), os.Args[1:]))
}

// app is what all commands share.
type app struct {
	stdout io.Writer
	stderr *console
	log    hclog.Logger
	// json says that standard error is for a program, as one JSON object a line.
	json bool
	// started says that the command line was understood.
	started bool
	// badKey says which parameter of an added part has the name of a flag, if any has.
	badKey error
}

func execute(ctx context.Context, args []string) int {
	a := &app{stdout: os.Stdout, stderr: newConsole(os.Stderr)}
	root := a.rootCommand()
	if a.badKey != nil {
		fmt.Fprintln(a.stderr, "hyperc:", a.badKey)
		return exitUsage
	}
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitComplete
	}
	if folder.Full(err) {
		err = fmt.Errorf("%w\nThe disk or quota is full. What is done is kept: make room, and the same command resumes", err)
	}
	switch message := strings.TrimSpace(err.Error()); {
	case a.json:
		a.stderr.emit(event{Level: "fatal", Message: message})
	case a.started:
		fmt.Fprintln(a.stderr, "hyperc:", message)
	default:
		fmt.Fprintf(a.stderr, "hyperc: %s\nSee `%s --help`.\n", message, command.CommandPath())
	}
	if !a.started || errors.As(err, new(folder.Refusal)) {
		return exitUsage
	}
	return exitFailed
}

func (a *app) rootCommand() *cobra.Command {
	var level string
	root := &cobra.Command{
		Use:     "hyperc",
		Short:   "Ensembles of hysteretic percolation: exact, fast, and the same on any number of workers",
		Example: "  hyperc run quickstart -o out\n  hyperc run --q-rew 0,1e-4,1e-2 --a 0.1,1 --realizations 100 -o scan",
		Version: folder.Version(), SilenceUsage: true, SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if hclog.LevelFromString(level) == hclog.NoLevel {
				return fmt.Errorf("--log-level: unknown value %q; the values are info, warn, error, off", level)
			}
			options := &hclog.LoggerOptions{Level: hclog.LevelFromString(level), Output: a.stderr, JSONFormat: a.json}
			if !a.json {
				options.TimeFormat = "15:04:05"
			}
			a.log = hclog.New(options)
			err := cmd.ValidateRequiredFlags()
			a.started = err == nil
			return err
		},
	}
	root.PersistentFlags().StringVar(&level, "log-level", "info", "least `LEVEL` to log: info, warn, error or off")
	root.PersistentFlags().BoolVar(&a.json, "log-json", false, "write the log, progress and errors as lines of JSON, for other programs")
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	root.SetFlagErrorFunc(suggestFlag)
	root.AddCommand(
		a.runCommand(), a.traceCommand(), a.reportCommand(), a.statusCommand(), a.tablesCommand(),
		a.coordinatorCommand(), a.workerCommand(), a.mergeCommand(), a.submitCommand(), a.cancelCommand(),
		a.presetsCommand(), a.verifyCommand(), a.versionCommand(),
	)
	return root
}

func suggestFlag(cmd *cobra.Command, err error) error {
	unknown := new(pflag.NotExistError)
	if !errors.As(err, &unknown) {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	word := unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		word = short
	}
	return fmt.Errorf("%w%s", err, ensembles.Suggest("--%s", word, names))
}

// operands accepts from least to most arguments, and names what they are.
func operands(name string, least, most int) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("%s is missing", name)
		case len(args) > most:
			return fmt.Errorf("%q is one argument too many; a flag's list takes commas and no spaces", args[most])
		}
		return nil
	}
}

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version and commit", Example: "  hyperc version", Args: cobra.NoArgs,
		Run: func(*cobra.Command, []string) { fmt.Fprintln(a.stdout, "hyperc", folder.Version()) },
	}
}
