// Package manifests checks what `hyperc submit kubernetes` sends to kubectl. It is
// a module of its own, to keep the Kubernetes API out of hyperc's dependencies.
package manifests

import (
	"archive/tar"
	"bytes"
	"encoding/base64"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/util/validation"
	"sigs.k8s.io/yaml"
)

var hyperc = flag.String("hyperc", "hyperc", "the program to check")

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return data
}

// kubectl stands in for the real one, and keeps its arguments and last inputs.
const kubectl = `#!/bin/sh
echo "$*" >>arguments
case "$*" in *apply*) cat >applied ;; *exec*) cat >uploaded ;; esac
`

// submit returns the folder in which it has submitted a study of a path, alone or in a catalog.
func submit(t *testing.T, edges int, inCatalog bool) string {
	dir := t.TempDir()
	var file strings.Builder
	for i := range edges {
		fmt.Fprintf(&file, "n%0200d,n%0200d\n", i, i+1)
	}
	check(t, os.WriteFile(filepath.Join(dir, `my "roads": #1.csv`), []byte("source,target\n"+file.String()), 0o600))
	study := []string{"--edges", `my "roads": #1.csv`, "--realizations", "6", "--format", "csv", "--no-report"}
	if inCatalog {
		check(t, os.WriteFile(filepath.Join(dir, "pair.csv"), []byte("source,target\na,b\n"), 0o600))
		check(t, os.WriteFile(filepath.Join(dir, "all.csv"), []byte(`edges,m`+"\n"+`"my ""roads"": #1.csv",1`+"\npair.csv,2\n"), 0o600))
		study[0], study[1] = "--catalog", "all.csv"
	}
	run(t, dir, append([]string{"run", "-o", "local"}, study...))
	submitIn(t, dir, study)
	return dir
}

func submitIn(t *testing.T, dir string, flags []string) {
	check(t, os.WriteFile(filepath.Join(dir, "kubectl"), []byte(kubectl), 0o700))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	run(t, dir, append([]string{"submit", "kubernetes", "-o", "My Run", "--image", "hyperc:1", "--storage-class", "fast"}, flags...))
}

// applied returns the objects of a submission in dir.
func applied(t *testing.T, dir string) *objects {
	return decode(t, string(read(t, dir, "applied"))+"\n---\n"+string(read(t, dir, "My Run", "kubernetes-shell.yaml")))
}

func run(t *testing.T, dir string, args []string) {
	cmd := exec.CommandContext(t.Context(), *hyperc, args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%s: %v\n%s", cmd, err, output)
	}
}

type objects struct {
	claim   core.PersistentVolumeClaim
	secret  core.Secret
	study   core.ConfigMap
	service core.Service
	shell   core.Pod
	jobs    []*batch.Job
}

func decode(t *testing.T, documents string) *objects {
	o := new(objects)
	for document := range strings.SplitSeq(documents, "\n---\n") {
		var kind meta.TypeMeta
		var into meta.Object
		check(t, yaml.Unmarshal([]byte(document), &kind))
		switch kind.APIVersion + " " + kind.Kind {
		case "v1 PersistentVolumeClaim":
			into = &o.claim
		case "v1 Secret":
			into = &o.secret
		case "v1 ConfigMap":
			into = &o.study
		case "v1 Service":
			into = &o.service
		case "v1 Pod":
			into = &o.shell
		case "batch/v1 Job":
			o.jobs = append(o.jobs, new(batch.Job))
			into = o.jobs[len(o.jobs)-1]
		default:
			t.Fatalf("unexpected %+v", kind)
		}
		check(t, yaml.UnmarshalStrict([]byte(document), into))
		if faults := validation.IsDNS1035Label(into.GetName()); len(faults) > 0 {
			t.Errorf("%s: %v", into.GetName(), faults)
		}
	}
	return o
}

// checkPod covers what strict decoding does not: references, enums and absent fields.
func (o *objects) checkPod(t *testing.T, pod core.PodSpec) {
	c := pod.Containers[0]
	if pod.RestartPolicy != core.RestartPolicyNever || !*pod.SecurityContext.RunAsNonRoot || *pod.SecurityContext.RunAsUser == 0 ||
		pod.SecurityContext.SeccompProfile.Type != core.SeccompProfileTypeRuntimeDefault || c.Image != "hyperc:1" || c.Resources.Limits.Memory().Value() < 1e8 {
		t.Errorf("%+v", pod)
	}
	for _, mount := range c.VolumeMounts {
		if !slices.ContainsFunc(pod.Volumes, func(v core.Volume) bool { return v.Name == mount.Name }) {
			t.Errorf("no volume for %s", mount.Name)
		}
	}
	for _, v := range pod.Volumes {
		if v.Secret != nil && v.Secret.SecretName != o.secret.Name || v.ConfigMap != nil && v.ConfigMap.Name != o.study.Name ||
			v.PersistentVolumeClaim != nil && v.PersistentVolumeClaim.ClaimName != o.claim.Name {
			t.Errorf("volume %s leads nowhere", v.Name)
		}
	}
}

func (o *objects) checkService(t *testing.T) {
	boss, hands := o.jobs[0].Spec.Template, o.jobs[1].Spec.Template
	if selector := labels.SelectorFromSet(o.service.Spec.Selector); !selector.Matches(labels.Set(boss.Labels)) || selector.Matches(labels.Set(hands.Labels)) {
		t.Error("the Service must select the coordinator alone")
	}
	c, port := boss.Spec.Containers[0], o.service.Spec.Ports[0]
	listens := func(flag, name string) bool {
		return slices.ContainsFunc(c.Ports, func(p core.ContainerPort) bool {
			return p.Name == name && slices.Contains(c.Args, fmt.Sprintf("%s=:%d", flag, p.ContainerPort))
		})
	}
	if !listens("--listen", port.TargetPort.StrVal) || !bytes.Contains(o.secret.Data["join.json"], fmt.Appendf(nil, `"%s:%d"`, o.service.Name, port.Port)) {
		t.Error("the Secret and the Service do not lead to the coordinator's port")
	}
	for _, probe := range []*core.Probe{c.StartupProbe, c.ReadinessProbe, c.LivenessProbe} {
		if !listens("--metrics", probe.HTTPGet.Port.StrVal) || probe.HTTPGet.Path != "/healthz" {
			t.Errorf("%+v", probe)
		}
	}
}

// mapped returns the files of the Secret and of the ConfigMap.
func (o *objects) mapped() map[string][]byte {
	files := map[string][]byte{"join/join.json": o.secret.Data["join.json"]}
	for _, v := range o.jobs[0].Spec.Template.Spec.Volumes {
		if v.ConfigMap != nil {
			for _, item := range v.ConfigMap.Items {
				files["study/"+item.Path] = o.study.BinaryData[item.Key]
			}
		}
	}
	return files
}

// files returns what the coordinator's pod finds in its volumes.
func (o *objects) files(t *testing.T, dir string) map[string][]byte {
	files := o.mapped()
	if len(o.study.BinaryData) > 0 {
		return files
	}
	archive := tar.NewReader(bytes.NewReader(read(t, dir, "uploaded")))
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		var content bytes.Buffer
		_, err := content.ReadFrom(archive)
		check(t, err)
		files["data/"+header.Name] = content.Bytes()
	}
	return files
}

// play runs the Jobs' commands on loopback, with the folder as the pods' root.
func (o *objects) play(t *testing.T, dir string) {
	for path, data := range o.files(t, dir) {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, path)), 0o700))
		check(t, os.WriteFile(filepath.Join(dir, path), data, 0o600))
	}
	local := func(job *batch.Job) (args []string) {
		for _, arg := range job.Spec.Template.Spec.Containers[0].Args {
			if name, _, _ := strings.Cut(arg, "="); name == "--listen" || name == "--metrics" {
				args = append(args, name+"=127.0.0.1:0")
			} else if name != "--advertise" {
				args = append(args, strings.TrimPrefix(strings.Replace(arg, "=/", "=", 1), "/"))
			}
		}
		return args
	}
	worker := local(o.jobs[1])
	worker[slices.Index(worker, "join/join.json")] = "data/run" // for the port that was free
	done := make(chan struct{})
	go func() {
		defer close(done)
		run(t, dir, worker)
	}()
	run(t, dir, local(o.jobs[0]))
	<-done
}

func TestManifests(t *testing.T) {
	for name, edges := range map[string]int{"in a ConfigMap": 20, "copied to the volume": 4000, "a catalog": 20} {
		t.Run(name, func(t *testing.T) {
			dir := submit(t, edges, name == "a catalog")
			o := applied(t, dir)
			if len(o.jobs) != 2 || *o.jobs[1].Spec.CompletionMode != batch.IndexedCompletion || o.claim.Spec.AccessModes[0] != core.ReadWriteOnce {
				t.Fatalf("%+v", o)
			}
			for _, job := range o.jobs {
				rules := job.Spec.PodFailurePolicy.Rules
				if o.checkPod(t, job.Spec.Template.Spec); *job.Spec.PodReplacementPolicy != batch.Failed ||
					rules[0].Action != batch.PodFailurePolicyActionIgnore || rules[1].Action != batch.PodFailurePolicyActionFailJob ||
					*rules[1].OnExitCodes.ContainerName != job.Spec.Template.Spec.Containers[0].Name {
					t.Errorf("%+v", job.Spec)
				}
			}
			o.checkPod(t, o.shell.Spec)
			o.checkService(t)
			if bytes.Contains(read(t, dir, "arguments"), base64.StdEncoding.AppendEncode(nil, o.secret.Data["join.json"])) {
				t.Error("the credentials are in kubectl's arguments")
			}
			if t.Failed() {
				return
			}
			o.play(t, dir)
			run(t, dir, []string{"merge", "data/run", "-o", "My Run", "--format=csv", "--no-report"})
			if !bytes.Equal(read(t, dir, "local", "realizations.csv"), read(t, dir, "My Run", "realizations.csv")) {
				t.Error("the tables differ from those of a local run")
			}
		})
	}
}
