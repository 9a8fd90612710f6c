package cli

import (
	"context"
	"fmt"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/proto/join"
	"github.com/hyperc/hyperc/worker"
)

const maxPods = 10_000

// A size needs its unit, since Kubernetes reads 16 as bytes and 16m as thousandths of one.
var sizeWithUnit = regexp.MustCompile(`^[1-9]\d*(\.\d+)?[MGT]i?$`)

type kubernetesOptions struct {
	submission
	run deploy.Kubernetes
}

func (a *app) kubernetesCommand() *cobra.Command {
	o := new(kubernetesOptions)
	cmd := &cobra.Command{
		Use:     "kubernetes [STUDY] -o DIR --image IMAGE",
		Aliases: []string{"k8s"},
		Short:   "Compute a study as Kubernetes Jobs",
		Long: "Compute a study as Kubernetes Jobs, in kubectl's current context.\n\n" +
			"The results grow on a volume in the cluster. The command prints how to fetch them to DIR.",
		Example: "  hyperc submit kubernetes fig4 -o out --image IMAGE --pods 16 --cores 4\n" +
			"  hyperc submit kubernetes quickstart -o out --image IMAGE --dry-run",
		RunE: func(cmd *cobra.Command, args []string) error { return a.submitKubernetes(cmd.Context(), args, o) },
	}
	o.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.run.Image, "image", "", "`IMAGE` of this version of hyperc, from its release or built from deploy/Containerfile")
	flags.StringVar(&o.run.Namespace, "namespace", "", "`NAMESPACE`, if not that of kubectl's context")
	flags.IntVar(&o.run.Pods, "pods", 4, "run `N` workers")
	flags.IntVar(&o.run.Cores, "cores", 2, "`N` cores for each worker")
	flags.StringVar(&o.run.WorkerMemory, "mem", "", "memory `SIZE` for each worker, such as 4Gi (default estimated)")
	flags.StringVar(&o.run.CoordinatorMemory, "coordinator-mem", "", "memory `SIZE` for the coordinator (default estimated)")
	flags.DurationVar(&o.run.Patience, "patience", deploy.DefaultPatience, "end the run after this `TIME` in which no worker computes")
	flags.StringVar(&o.run.Storage, "storage", "10Gi", "`SIZE` of the volume")
	flags.StringVar(&o.run.StorageClass, "storage-class", "", "its `CLASS`, if not the cluster's default")
	o.registerShared(a, cmd)
	return cmd
}

func (o *kubernetesOptions) checkRun() error {
	if o.run.Image == "" {
		return folder.Refusef("--image is missing: an image of hyperc that the cluster can pull, from its release or built from deploy/Containerfile")
	}
	for _, size := range []struct {
		flag, value string
		optional    bool
	}{{"--mem", o.run.WorkerMemory, true}, {"--coordinator-mem", o.run.CoordinatorMemory, true}, {"--storage", o.run.Storage, false}} {
		if (size.value != "" || !size.optional) && !sizeWithUnit.MatchString(size.value) {
			return folder.Refusef("%s: expected a size such as 512Mi or 4Gi, not %q", size.flag, size.value)
		}
	}
	if o.run.Patience <= 0 {
		return folder.Refusef("--patience: must be positive, not %v", o.run.Patience)
	}
	return checkCounts(count{"--pods", o.run.Pods, 1, maxPods}, count{"--cores", o.run.Cores, 1, maxCores})
}

func (a *app) submitKubernetes(ctx context.Context, args []string, o *kubernetesOptions) error {
	if err := o.checkRun(); err != nil {
		return err
	}
	study, dir, err := a.loadSubmission(ctx, args, &o.submission)
	if err != nil {
		return err
	}
	run := &o.run
	_, most := study.Total()
	run.Dir, run.Output, run.Each, run.Realizations = dir, o.outputFlags(), study.Memory()+worker.ProcessMemory(study), int64(most)
	run.Tables = study.TablesMemory()
	run.Files = []deploy.File{{Path: folder.StudyName, Data: study.YAML()}}
	for _, in := range study.Inputs() {
		data, err := study.ReadInput(in.SHA256)
		if err != nil {
			return err
		}
		run.Files = append(run.Files, deploy.File{Path: in.Path, Data: data})
	}
	for _, file := range study.NetworkFiles() {
		run.Stored = append(run.Stored, file.Path)
	}
	if o.dryRun {
		fmt.Fprint(a.stdout, run)
		return nil
	}
	if err := run.Check(ctx); err != nil {
		return folder.Refusef("%w", err)
	}
	if err := a.prepare(ctx, study, dir, &o.submission); err != nil {
		return err
	}
	if err := run.Apply(ctx, join.New(run.Address()).JSON()); err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "Submitted %s.\n%s", run.Name(), run.Instructions())
	return nil
}
