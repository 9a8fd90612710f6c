package manifests

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
)

var imageArchive = flag.String("image", "", "the release's container image, without which no container is run")

// cluster runs pods with Podman as their manifests say, and Jobs by the rules that those
// use. Its containers share one network namespace, which has only its loopback.
type cluster struct {
	t       *testing.T
	storage string
	image   string
	*objects

	dir     string // holds the volumes
	sandbox string // the container whose namespaces the others join
	// more is further options for the containers of workers.
	more []string
	// sabotage, if set, runs beside each worker's container.
	sabotage func(ctx context.Context, container string)
}

var containers atomic.Int64

func newContainerName() string { return fmt.Sprint("hyperc-test-", containers.Add(1)) }

// loadImage returns a cluster that has the image and nothing else.
func loadImage(t *testing.T) cluster {
	if *imageArchive == "" {
		t.Skip("no -image is given")
	}
	archive, err := filepath.Abs(*imageArchive)
	check(t, err)
	storage, err := os.MkdirTemp("", "pods") // Podman limits the length of its path
	check(t, err)
	c := cluster{t: t, storage: storage}
	t.Cleanup(func() { check(t, os.RemoveAll(storage)) })
	_, c.image, _ = strings.Cut(strings.TrimSpace(c.must("load", "--quiet", "--input", archive)), ": ")
	return c
}

func (c *cluster) podman(args ...string) *exec.Cmd {
	cmd := exec.Command("podman", append([]string{
		"--root", c.storage + "/root", "--runroot", c.storage + "/run", "--storage-driver", "vfs", "--runtime", "runc",
	}, args...)...)
	cmd.Dir = c.storage // where a container that runs out of memory leaves a file
	return cmd
}

func (c *cluster) must(args ...string) string { return string(c.pipe(nil, args...)) }

func (c *cluster) pipe(input []byte, args ...string) []byte {
	c.t.Helper()
	var complaint bytes.Buffer
	cmd := c.podman(args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaint
	output, err := cmd.Output()
	if err != nil {
		c.t.Fatalf("%s: %v\n%s", cmd, err, &complaint)
	}
	return output
}

// every holds for all containers. Podman's own ulimits are above those of some hosts.
var every = []string{"--pull=never", "--timeout=600", "--ulimit=nofile=1024:1024", "--ulimit=nproc=1024:1024"}

// apply creates the volumes and the Service of what was submitted in dir.
func (c cluster) apply(t *testing.T, dir string) *cluster {
	c.t, c.dir, c.sandbox, c.objects = t, t.TempDir(), newContainerName(), applied(t, dir)
	files := c.mapped()
	files["hosts"] = []byte("127.0.0.1 localhost " + c.service.Name + "\n")
	for path, data := range files {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(c.dir, path)), 0o755))
		check(t, os.WriteFile(filepath.Join(c.dir, path), data, 0o644))
	}
	group := int(*c.shell.Spec.SecurityContext.FSGroup)
	check(t, os.Mkdir(filepath.Join(c.dir, "data"), 0))
	for path, mode := range map[string]os.FileMode{"data": 0o770, "join/join.json": 0o440} {
		check(t, os.Chown(filepath.Join(c.dir, path), 0, group))
		check(t, os.Chmod(filepath.Join(c.dir, path), mode))
	}
	c.must(slices.Concat([]string{"run", "--detach", "--name", c.sandbox, "--network=none", "--entrypoint=sleep"}, every, []string{c.image, "600"})...)
	t.Cleanup(func() { c.must("rm", "--force", "--time=0", "--depend", c.sandbox) })
	if archive, err := os.ReadFile(filepath.Join(dir, "uploaded")); err == nil {
		c.inShell(archive, "tar", "-xf", "-", "-C", "/data")
	}
	return &c
}

// options translates a pod's container, up to the name of its image.
func (c *cluster) options(pod core.PodSpec, name string) []string {
	container, user := pod.Containers[0], pod.SecurityContext
	limits, guard := container.Resources.Limits, container.SecurityContext
	options := slices.Concat([]string{
		"run", "--name", name, "--hostname", name, "--network=container:" + c.sandbox,
		"--no-hosts", "--volume=" + c.dir + "/hosts:/etc/hosts:ro",
		fmt.Sprintf("--user=%d:%d", *user.RunAsUser, *user.RunAsGroup), fmt.Sprint("--cpus=", limits.Cpu().Value()),
		fmt.Sprint("--memory=", limits.Memory().Value()), fmt.Sprint("--memory-swap=", limits.Memory().Value()),
		fmt.Sprint("--read-only=", *guard.ReadOnlyRootFilesystem), "--read-only-tmpfs=false",
		fmt.Sprint("--cap-drop=", guard.Capabilities.Drop[0]), "--security-opt=no-new-privileges",
	}, every)
	if *pod.ShareProcessNamespace {
		options = append(options, "--pid=container:"+c.sandbox)
	}
	for _, mount := range container.VolumeMounts {
		source := filepath.Join(c.dir, mount.Name)
		if slices.ContainsFunc(pod.Volumes, func(v core.Volume) bool { return v.Name == mount.Name && v.EmptyDir != nil }) {
			source = filepath.Join(c.dir, name)
			_ = os.Mkdir(source, 0) // Podman names a folder that is missing
			_ = os.Chmod(source, 0o777)
		}
		options = append(options, fmt.Sprintf("--mount=type=bind,source=%s,target=%s,ro=%t", source, mount.MountPath, mount.ReadOnly))
	}
	return options
}

// inShell is `kubectl exec` in the pod that mounts the volume.
func (c *cluster) inShell(input []byte, command ...string) []byte {
	name, sleep := newContainerName(), c.shell.Spec.Containers[0].Command
	c.must(slices.Concat(c.options(c.shell.Spec, name), []string{"--detach", "--entrypoint", sleep[0], c.image}, sleep[1:])...)
	defer c.must("rm", "--force", "--time=0", name)
	return c.pipe(input, append([]string{"exec", "--interactive", name}, command...)...)
}

// runPod returns a pod's exit status and log. It ends the pod once ctx ends.
func (c *cluster) runPod(ctx context.Context, pod core.PodSpec) (status int, log string) {
	name, container := newContainerName(), pod.Containers[0]
	options := c.options(pod, name)
	ctx, cancel := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	var ended atomic.Bool
	if container.Name == "worker" {
		options = append(options, c.more...)
		if c.sabotage != nil {
			helpers.Go(func() { c.sabotage(ctx, name) })
		}
	}
	helpers.Go(func() {
		for <-ctx.Done(); !ended.Load(); time.Sleep(100 * time.Millisecond) { // it may not have started yet
			_ = c.podman("stop", "--time", fmt.Sprint(*pod.TerminationGracePeriodSeconds), name).Run()
		}
	})
	cmd := c.podman(slices.Concat(options, []string{c.image}, container.Args)...)
	output, _ := cmd.CombinedOutput()
	ended.Store(true)
	cancel()
	helpers.Wait()
	return cmd.ProcessState.ExitCode(), string(output)
}

// jobEnd is how a Job has ended.
type jobEnd struct {
	complete bool
	statuses []int // of its pods that ended by themselves
	log      string
}

// runJob replaces failed pods until one succeeds, or until the Job's rules say to stop.
func (c *cluster) runJob(ctx context.Context, job *batch.Job) (end jobEnd) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	fatal := func(status int) bool {
		return slices.ContainsFunc(job.Spec.PodFailurePolicy.Rules, func(r batch.PodFailurePolicyRule) bool {
			return r.Action == batch.PodFailurePolicyActionFailJob && slices.Contains(r.OnExitCodes.Values, int32(status))
		})
	}
	pods := int32(1)
	if job.Spec.Parallelism != nil {
		pods = *job.Spec.Parallelism
	}
	var running sync.WaitGroup
	var mu sync.Mutex
	for range pods {
		running.Go(func() {
			for ctx.Err() == nil {
				status, log := c.runPod(ctx, job.Spec.Template.Spec)
				mu.Lock()
				end.log += log
				if ctx.Err() == nil {
					end.complete, end.statuses = status == 0, append(end.statuses, status)
				}
				if status == 0 || fatal(status) || len(end.statuses) > int(*job.Spec.BackoffLimit) {
					stop()
				}
				mu.Unlock()
			}
		})
	}
	running.Wait()
	return end
}

// run runs both Jobs, which must end by themselves.
func (c *cluster) run() (coordinator, workers jobEnd) {
	ctx, cancel := context.WithTimeout(c.t.Context(), 8*time.Minute)
	defer cancel()
	var running sync.WaitGroup
	running.Go(func() { coordinator = c.runJob(ctx, c.jobs[0]) })
	workers = c.runJob(ctx, c.jobs[1])
	running.Wait()
	c.t.Logf("coordinator: %v\n%s\nworkers: %v\n%s", coordinator.statuses, coordinator.log, workers.statuses, workers.log)
	if ctx.Err() != nil {
		c.t.Fatal("the run has not ended by itself")
	}
	return coordinator, workers
}

// fetch copies the run's folder as `kubectl cp` does, and returns the copy's path.
func (c *cluster) fetch() string {
	to := c.t.TempDir()
	unpack := exec.Command("tar", "-xf", "-", "-C", to)
	unpack.Stdin = bytes.NewReader(c.inShell(nil, "tar", "cf", "-", "/data/run"))
	check(c.t, unpack.Run())
	return filepath.Join(to, "data", "run")
}
