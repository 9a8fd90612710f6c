package deploy

import (
	"archive/tar"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// The names in the folder: of the pod that mounts the volume, and of the copy made through it.
const shellName, fetchedName = "kubernetes-shell.yaml", "fetched"

// Check fails unless the cluster would accept the run. It changes nothing.
func (k *Kubernetes) Check(ctx context.Context) error {
	if err := require("install it", "kubectl"); err != nil {
		return err
	}
	if err := k.checkFolder(); err != nil {
		return err
	}
	if jobs, err := call(ctx, "", k.kubectl("get", "jobs", k.selector(), "--output=name")...); err != nil {
		return err
	} else if strings.TrimSpace(jobs) != "" {
		return fmt.Errorf("%s has Jobs in the cluster already. To resume or extend it, first remove them, which keeps the results: %s",
			k.Dir, Quote(k.kubectl("delete", "jobs", k.selector(), "--cascade=foreground")...))
	}
	return k.apply(ctx, k.manifests(""), "--dry-run=server")
}

var (
	// chosenLines matches what may differ between two submissions in the pod that mounts the volume.
	chosenLines = regexp.MustCompile(`(?m)^ *(image|namespace): .*\n`)
	// instanceLabel gives the name of that pod's run, which is another in a folder that has been copied.
	instanceLabel = regexp.MustCompile(`app\.kubernetes\.io/instance: (hyperc-[a-z0-9-]+)`)
)

// isShell reports whether a text is the pod of this submission, or of an earlier one.
func (k *Kubernetes) isShell(text string) bool {
	if label := instanceLabel.FindStringSubmatch(text); label != nil {
		text = strings.ReplaceAll(text, label[1], k.Name())
	}
	return chosenLines.ReplaceAllString(text, "") == chosenLines.ReplaceAllString(k.shell(), "")
}

// checkFolder refuses a folder in which Apply would remove or replace a file of the user's.
func (k *Kubernetes) checkFolder() error {
	path := filepath.Join(k.Dir, shellName)
	if present, err := os.ReadFile(path); err == nil && !k.isShell(string(present)) {
		return fmt.Errorf("%s is not as hyperc wrote it; rename or move it", path)
	}
	_, err := Submitted(k.Dir)
	return err
}

// Apply starts the run. join is the content of its join.json, which reaches
// kubectl only on standard input.
func (k *Kubernetes) Apply(ctx context.Context, join []byte) error {
	_ = os.Remove(filepath.Join(k.Dir, recordName)) // an earlier job on Slurm says nothing about this run
	if err := os.WriteFile(filepath.Join(k.Dir, shellName), []byte(k.shell()), 0o666); err != nil {
		return err
	}
	if k.large() {
		if err := k.upload(ctx); err != nil {
			return fmt.Errorf("copying the study to the volume: %w", err)
		}
	}
	secret := base64.StdEncoding.EncodeToString(join)
	if err := k.apply(ctx, k.manifests(secret)); err != nil {
		return errors.New(strings.ReplaceAll(err.Error(), secret, "(credentials)")) // kubectl may quote its input
	}
	return nil
}

// apply works on the server's side. Otherwise kubectl copies each object into an
// annotation, which is too small for a full ConfigMap and no place for a Secret.
func (k *Kubernetes) apply(ctx context.Context, manifests string, options ...string) error {
	_, err := call(ctx, manifests, append(k.kubectl("apply", "--server-side", "--field-manager=hyperc", "--filename=-"), options...)...)
	return err
}

// upload copies the study to the volume, and frees that for the coordinator's node.
func (k *Kubernetes) upload(ctx context.Context) error {
	err := k.apply(ctx, k.volume())
	if err == nil {
		_, err = call(ctx, "", k.awaitShell()...)
	}
	if err == nil {
		err = k.sendArchive(ctx)
	}
	_, leftover := call(context.WithoutCancel(ctx), "", k.deleteShell()...)
	return errors.Join(err, leftover)
}

// sendArchive unpacks the study's files in the pod, one at a time.
func (k *Kubernetes) sendArchive(ctx context.Context) error {
	archive, pipe := io.Pipe()
	var writing sync.WaitGroup
	var errWrite error
	writing.Go(func() {
		errWrite = k.writeArchive(pipe)
		_ = pipe.Close()
	})
	unpack := k.kubectl("exec", "--stdin", k.shellPod(), "--", "tar", "-xf", "-", "-C", path.Dir(uploadPath))
	_, err := feed(ctx, archive, unpack...)
	_ = archive.Close()
	writing.Wait()
	if errors.Is(errWrite, io.ErrClosedPipe) {
		return err // tar has its reason for reading no further
	}
	return errors.Join(errWrite, err)
}

func (k *Kubernetes) writeArchive(to io.Writer) error {
	w := tar.NewWriter(to)
	add := func(f File) error {
		header := &tar.Header{Name: path.Join(path.Base(uploadPath), f.Path), Size: int64(len(f.Data)), Mode: 0o644, ModTime: time.Now()}
		if err := w.WriteHeader(header); err != nil {
			return err
		}
		_, err := w.Write(f.Data)
		return err
	}
	for _, f := range k.Files {
		if err := add(f); err != nil {
			return err
		}
	}
	for _, name := range k.Stored {
		data, err := os.ReadFile(filepath.Join(k.Dir, filepath.FromSlash(name)))
		if err == nil {
			err = add(File{name, data})
		}
		if err != nil {
			return err
		}
	}
	return w.Close()
}

// Instructions returns the commands with which to follow the run, to fetch its
// results and to remove it. Merging the copy keeps what the folder has already.
func (k *Kubernetes) Instructions() string {
	var text strings.Builder
	section := func(title string, commands ...[]string) {
		fmt.Fprintln(&text, title)
		for _, words := range commands {
			fmt.Fprintln(&text, " ", Quote(words...))
		}
	}
	section("Follow it:", k.kubectl("logs", "--follow", "job/"+k.Name()+"-coordinator"))
	section("If the coordinator's pod stays Terminating, its node is lost. Once that NODE is surely off, have the pod replaced:",
		[]string{"kubectl", "taint", "nodes", "NODE", "node.kubernetes.io/out-of-service=nodeshutdown:NoExecute"})
	section("Fetch the results, once the coordinator has ended:",
		[]string{"cd", k.Dir},
		k.kubectl("create", "--filename="+shellName),
		k.awaitShell(),
		k.kubectl("cp", k.shellPod()+":"+runPath, fetchedName),
		k.deleteShell(),
		append([]string{"hyperc", "merge", fetchedName, "-o", "."}, k.Output...))
	section("Remove it from the cluster, with the results there:", k.kubectl("delete", "jobs,pods,services,secrets,configmaps,pvc", k.selector()))
	return text.String()
}

func (k *Kubernetes) kubectl(args ...string) []string {
	return slices.Concat([]string{"kubectl"}, option("--namespace", k.Namespace), args)
}

func (k *Kubernetes) selector() string { return "--selector=app.kubernetes.io/instance=" + k.Name() }

func (k *Kubernetes) shellPod() string { return k.Name() + "-shell" }

func (k *Kubernetes) awaitShell() []string {
	return k.kubectl("wait", "--for=condition=Ready", "--timeout=10m", "pod/"+k.shellPod())
}

func (k *Kubernetes) deleteShell() []string {
	return k.kubectl("delete", "--ignore-not-found", "pod/"+k.shellPod())
}
