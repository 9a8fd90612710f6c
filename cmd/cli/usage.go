package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	studyHelp = "STUDY is a YAML file, a preset or a folder of results. Study keys, given as flags, override it.\n"

	valuesHelp = `A model parameter takes a value, a list (0,0.1,1), a range (linspace:0:2:21,
logspace:1e-6:1:13) or, if real, a distribution that is drawn for each realization
(uniform:0:2, loguniform:1e-6:1). Lists multiply into a grid.
`

	// topicAnnotation holds the heading of a flag in help. A flag without it belongs to ownTopic.
	topicAnnotation = "topic"
	ownTopic        = "Flags"
	remoteTopic     = "Workers on other machines"
	logTopic        = "The log"
)

// listUnder makes help list the named flags under a topic.
func listUnder(flags *pflag.FlagSet, topic string, names ...string) {
	for _, name := range names {
		_ = flags.SetAnnotation(name, topicAnnotation, []string{topic})
	}
}

// writeStudyUsage writes the usage of a command that takes a study. It leads with the first of
// keyTopics and with the command's own flags, since those are what everyone needs.
func writeStudyUsage(cmd *cobra.Command, keyTopics []string) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\n%s\nExamples:\n%s\n", cmd.UseLine(), studyHelp, cmd.Example)
	for i, topic := range slices.Concat(keyTopics[:1], []string{ownTopic}, keyTopics[1:], []string{remoteTopic, logTopic}) {
		flags := pflag.NewFlagSet(topic, pflag.ContinueOnError)
		flags.SortFlags = false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Name != "help" && topicOf(cmd, flag) == topic {
				flags.AddFlag(flag)
			}
		})
		if flags.HasFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", topic, flags.FlagUsages())
		}
		if i == 0 {
			text.WriteString("\n" + valuesHelp)
		}
	}
	_, err := io.WriteString(cmd.OutOrStderr(), text.String())
	return err
}

func topicOf(cmd *cobra.Command, flag *pflag.Flag) string {
	if topic := flag.Annotations[topicAnnotation]; topic != nil {
		return topic[0]
	} else if cmd.InheritedFlags().Lookup(flag.Name) != nil {
		return logTopic
	}
	return ownTopic
}
