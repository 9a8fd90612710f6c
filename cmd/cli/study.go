package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// target is the flags of a command that writes results.
type target struct {
	dir, format string
	noReport    bool
}

func (t *target) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&t.dir, "output", "o", "", "folder `DIR` for the results")
	flags.StringVar(&t.format, "format", "", "`FORMAT` of the tables: parquet (the default), arrow or csv")
	flags.BoolVar(&t.noReport, "no-report", false, "write no figures and no report.html")
	_ = cmd.MarkFlagDirname("output")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"parquet", "arrow", "csv"}, cobra.ShellCompDirectiveNoFileComp))
}

func (t *target) check() error {
	if t.dir == "" {
		return folder.Refusef("-o DIR is missing: the folder for the results")
	}
	return ensembles.CheckFormat(t.format)
}

// studyFlags gives a command the operand STUDY and a flag for each study key.
type studyFlags struct{ *pflag.FlagSet }

func flagName(key string) string { return strings.ReplaceAll(key, "_", "-") }

// commonFlags are those that every command gets later.
var commonFlags = []string{"help", "log-level", "log-json"}

// addStudyFlags must follow the command's own flags, whose names no key may have.
func (a *app) addStudyFlags(cmd *cobra.Command) studyFlags {
	keys := pflag.NewFlagSet("", 0)
	var topics []string
	for _, key := range ensembles.Keys() {
		if name := flagName(key.Name); cmd.Flags().Lookup(name) != nil || slices.Contains(commonFlags, name) {
			a.badKey = cmp.Or(a.badKey, fmt.Errorf("an added part has a parameter %s, but --%s is a flag of the command %s; give the parameter another name",
				key.Name, name, cmd.Name()))
			continue
		}
		if key.Default != "" && key.Default != "false" {
			summary, choices, _ := strings.Cut(key.Help+"\n", "\n")
			key.Help = strings.TrimSpace(fmt.Sprintf("%s [%s]\n%s", summary, key.Default, choices))
		}
		if key.Toggle {
			keys.Bool(flagName(key.Name), false, key.Help)
		} else {
			keys.Var(new(once), flagName(key.Name), key.Help+"``")
		}
		listUnder(keys, key.Topic, flagName(key.Name))
		topics = append(topics, key.Topic)
		cmd.Flags().AddFlag(keys.Lookup(flagName(key.Name)))
		if len(key.Choices) > 0 {
			_ = cmd.RegisterFlagCompletionFunc(flagName(key.Name), cobra.FixedCompletions(key.Choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
	cmd.Args = operands("STUDY", 0, 1)
	cmd.ValidArgsFunction = cobra.FixedCompletions(ensembles.Presets(), cobra.ShellCompDirectiveDefault)
	topics = slices.Compact(topics)
	cmd.SetUsageFunc(func(cmd *cobra.Command) error { return writeStudyUsage(cmd, topics) })
	return studyFlags{keys}
}

// once is a flag's text, which a second use of the flag must not replace unseen.
type once struct {
	text string
	set  bool
}

func (v *once) String() string { return v.text }
func (v *once) Type() string   { return "string" }

func (v *once) Set(text string) error {
	if v.set {
		return errors.New("the flag is given twice; write a list with commas")
	}
	*v = once{text, true}
	return nil
}

func (keys studyFlags) given() (flags []ensembles.Flag) {
	for _, key := range ensembles.Keys() {
		if f := keys.Lookup(flagName(key.Name)); f.Changed {
			flags = append(flags, ensembles.Flag{Key: key.Name, Value: f.Value.String()})
		}
	}
	return flags
}

// strayValue reports whether an operand was surely meant for a flag.
func strayValue(operand string) bool {
	_, notNumber := strconv.ParseFloat(strings.Split(operand, ",")[0], 64)
	_, missing := os.Stat(operand)
	return missing != nil && (notNumber == nil || operand == "true" || operand == "false")
}

func isSameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

// loadStudy reads the study of a command line, and logs what the user should
// know of it. If the line gives no study at all, that of the folder resume serves.
func (a *app) loadStudy(ctx context.Context, args []string, keys studyFlags, resume string) (*ensembles.Study, error) {
	flags := keys.given()
	source, stored := "", filepath.Join(resume, folder.StudyName)
	if len(args) > 0 {
		if source = args[0]; strayValue(source) {
			return nil, folder.Refusef("%s is no STUDY. A flag's list takes commas and no spaces (--a 0.1,1), and a switch takes = (--paired=false)", source)
		}
	} else if _, err := os.Stat(stored); err == nil && resume != "" && len(flags) == 0 {
		source = stored
	} else if _, err := folder.ReadManifest(resume); err == nil && resume != "" && len(flags) == 0 {
		return nil, folder.Refusef("%s has no %s; give a STUDY, or bring that file back from the journal with: %s",
			resume, folder.StudyName, deploy.Quote("hyperc", "tables", resume))
	}
	if edges := keys.Lookup("edges").Value.String(); isSameFile(edges, resume) {
		return nil, folder.Refusef("-o: the results cannot go among the networks in %s; choose another folder", edges)
	}
	// A large catalog takes a while to check.
	study, err := unlessStopped(ctx, errors.New("interrupted while reading the study; nothing was changed"),
		func() (*ensembles.Study, error) { return ensembles.Load(source, flags...) })
	if err != nil {
		return nil, err
	}
	study = study.Continuing(resume)
	for _, note := range study.Notes() {
		a.log.Info(note)
	}
	for _, warning := range study.Warnings() {
		a.log.Warn(warning)
	}
	if points := study.Approximate(); points > 0 {
		a.log.Warn("the local solver is approximate for unequal demand; such rows have approximate = 1, and --solver global is exact", "points", points)
	}
	return study, nil
}
