package deploy

import (
	"cmp"
	"fmt"
	"path"
	"strings"
	"time"
)

const (
	workersPort, metricsPort = 7070, 9090
	mebibyte                 = 1 << 20
	configMapLimit           = mebibyte

	// Places in the pods. The volume is at /data.
	runPath, uploadPath, mappedPath, joinPath = "/data/run", "/data/study", "/study", "/join/join.json"
)

// Kubernetes is a run as a Job for the coordinator, which keeps the results on a
// volume, and a Job for the workers.
type Kubernetes struct {
	// Dir is the absolute path of the folder that the results are fetched to.
	Dir string
	// Files is the study and then its inputs.
	Files []File
	// Stored is further inputs, which are too many for memory: the slash-separated paths
	// of files that Dir holds by the time of Apply.
	Stored []string
	// Output is the flags for the command that writes the tables.
	Output []string
	// Realizations is the most that the study has, and Each the bytes that one takes with its process.
	Realizations, Each int64

	Image, Namespace, StorageClass string
	// Pods is the number of workers, and Cores is for each.
	Pods, Cores int
	// These are quantities, such as 4Gi. Memory that is empty is estimated.
	Storage, WorkerMemory, CoordinatorMemory string
	// Patience is how long the coordinator waits for workers. By default it is DefaultPatience.
	Patience time.Duration
	// Tables is the bytes that the coordinator takes for the results. By default it is
	// estimated from Realizations alone.
	Tables int64
}

// File is a file of a study, by its slash-separated path in a folder.
type File struct {
	Path string
	Data []byte
}

// pod is what the templates need to know of one role.
type pod struct {
	*Kubernetes
	Role, Bytes          string
	Args                 []string
	CPUs, Grace, Retries int
	Mapped               []File // in the ConfigMap
	Secret               string // in base64
}

func (pod) WorkersPort() int { return workersPort }
func (pod) MetricsPort() int { return metricsPort }

// Template returns the pod as a Job's template.
func (p pod) Template() string { return strings.ReplaceAll(render("pod", p), "\n", "\n    ") }

// Name returns the name that the run's objects have or start with.
func (k *Kubernetes) Name() string { return jobName(k.Dir) }

// Address returns where workers find the coordinator.
func (k *Kubernetes) Address() string { return fmt.Sprintf("%s:%d", k.Name(), workersPort) }

// String returns the manifests, without the credentials.
func (k *Kubernetes) String() string {
	if k.large() {
		return "# The study is too large for a ConfigMap. The pod below copies it to the volume, and is then deleted.\n" +
			k.volume() + "---\n" + k.workload("")
	}
	return k.manifests("")
}

// manifests returns all that stays in the cluster.
func (k *Kubernetes) manifests(secret string) string {
	return render("claim", k) + "---\n" + k.workload(secret)
}

// volume returns the claim with a pod through which to reach it.
func (k *Kubernetes) volume() string { return render("claim", k) + "---\n" + k.shell() }

func (k *Kubernetes) shell() string {
	return render("shell", pod{Kubernetes: k, Role: "shell", CPUs: 1, Bytes: "256Mi", Grace: 1})
}

func (k *Kubernetes) workload(secret string) string {
	// Go's collector lets the heap grow to twice what is live, and a parsed
	// network takes several times the bytes of its file.
	base := 256*mebibyte + 8*k.size()
	coordinator := pod{
		Kubernetes: k, Role: "coordinator", CPUs: 1, Grace: 120, Retries: 6, Secret: secret,
		Bytes: cmp.Or(k.CoordinatorMemory, quantity(base+2*k.Each+cmp.Or(k.Tables, 768*mebibyte+1024*k.Realizations))),
	}
	study := uploadPath
	if !k.large() {
		study, coordinator.Mapped = mappedPath, k.Files
	}
	coordinator.Args = append([]string{
		"coordinator", path.Join(study, k.Files[0].Path), "--output=" + runPath, "--credentials=" + joinPath,
		fmt.Sprintf("--listen=:%d", workersPort), fmt.Sprintf("--metrics=:%d", metricsPort), "--advertise=" + k.Address(),
		"--patience=" + cmp.Or(k.Patience, DefaultPatience).String(),
	}, k.Output...)
	worker := pod{
		Kubernetes: k, Role: "worker", CPUs: k.Cores, Grace: 10, Retries: 3 * k.Pods,
		Bytes: cmp.Or(k.WorkerMemory, quantity(base+8*k.size()+2*k.Each*int64(k.Cores))),
		Args:  []string{"worker", joinPath, fmt.Sprintf("--cores=%d", k.Cores), "--patience=10m", "--cache="},
	}
	return render("support", coordinator) + "---\n" + render("job", coordinator) + "---\n" + render("job", worker)
}

func (k *Kubernetes) size() (bytes int64) {
	for _, f := range k.Files {
		bytes += int64(len(f.Data))
	}
	return bytes
}

func (k *Kubernetes) large() bool { return k.size() > configMapLimit || len(k.Stored) > 0 }

func quantity(bytes int64) string { return fmt.Sprintf("%dMi", (bytes+mebibyte-1)/mebibyte) }
