// Package deploy hands a folder's study to Slurm or Kubernetes, through their
// own commands. The scheduler places, restarts and ends the processes; all that
// is asked of it is to run the same hyperc command again, which resumes.
package deploy

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/template"
	"time"
)

// DefaultPatience is how long a submitted run goes on while no worker computes. It outlasts
// the six minutes for which Kubernetes may wait to replace a pod.
const DefaultPatience = 30 * time.Minute

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"word":     func(word string) string { return Quote(word) },
	"words":    func(words []string) string { return Quote(words...) },
	"patience": DefaultPatience.String,
	"base64":   base64.StdEncoding.EncodeToString,
	"yaml":     strconv.QuoteToASCII, // YAML's double quotes have all of Go's escapes
}).ParseFS(templateFiles, "templates/*"))

// render panics on an error, which can only be one in a template.
func render[T any](name string, data T) string {
	var text strings.Builder
	if err := templates.ExecuteTemplate(&text, name, data); err != nil {
		panic(err)
	}
	return text.String()
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// jobName returns the name of a folder's jobs, by which a later submission finds
// them. It is a DNS label with room for a suffix.
func jobName(dir string) string {
	base := notInName.ReplaceAllString(strings.ToLower(filepath.Base(dir)), "-")
	sum := sha256.Sum256([]byte(dir))
	return notInName.ReplaceAllString(fmt.Sprintf("hyperc-%.20s-%x", base, sum[:3]), "-")
}

// call runs a scheduler's command on some input, and returns its output. An
// error holds what the command had to say.
func call(ctx context.Context, input string, words ...string) (string, error) {
	return feed(ctx, strings.NewReader(input), words...)
}

// feed is like call for input of any size.
func feed(ctx context.Context, input io.Reader, words ...string) (string, error) {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Stdin = input
	return outputOf(cmd)
}

// callSlurm is like call for one of Slurm's commands.
func callSlurm(ctx context.Context, input string, words ...string) (string, error) {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Stdin, cmd.Env = strings.NewReader(input), slurmEnvironment()
	return outputOf(cmd)
}

func outputOf(cmd *exec.Cmd) (string, error) {
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	output, err := cmd.Output()
	if err != nil {
		return "", errors.Join(fmt.Errorf("%s failed (%w)", cmd.Args[0], err), errors.New(strings.TrimSpace(complaint.String())))
	}
	return string(output), nil
}

// require fails unless all the commands are installed.
func require(advice string, commands ...string) error {
	for _, command := range commands {
		if _, err := exec.LookPath(command); err != nil {
			return fmt.Errorf("%s is not on the PATH; %s, or see with --dry-run what would be submitted", command, advice)
		}
	}
	return nil
}

// option returns a command-line option, or none if it has no value.
func option(name, value string) []string {
	if value == "" {
		return nil
	}
	return []string{name + "=" + value}
}
