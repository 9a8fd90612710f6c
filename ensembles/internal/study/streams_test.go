package study

import (
	"crypto/sha256"
	"encoding/binary"
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

func TestStreamsFollowTheirSpecification(t *testing.T) {
	const model1 = "a=1;b=uniform;demand=equal;k=8;n=10000;network=small-world;price=linear;q_rew=0.01;"
	for _, c := range []struct{ study, network, b string }{
		{"a: 1", "seed=1;" + model1 + "realization=7;network", "seed=1;" + model1 + "realization=7;b"},
		{"a: [1, 2]; sweep: down; ranks: 2; p_t: 3; realizations: 9", "seed=1;" + model1 + "realization=7;network", "seed=1;" + model1 + "realization=7;b"},
		{"seed: 5; paired: true", "seed=5;realization=7;network", "seed=5;realization=7;b"},
		{"fixed_network: true", "seed=1;k=8;n=10000;network=small-world;q_rew=0.01;realization=0;network", "seed=1;" + model1 + "realization=7;b"},
		{
			"network: planar; n: 100; a: {uniform: [0, 2]}",
			"seed=1;a=uniform:0:2;b=field;demand=equal;n=100;network=planar;price=linear;realization=7;network",
			"seed=1;a=uniform:0:2;b=field;demand=equal;n=100;network=planar;price=linear;realization=7;b",
		},
	} {
		hash := func(text string) model.Seed {
			sum := sha256.Sum256([]byte(text))
			return model.Seed{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
		}
		if seeds := must(t, c.study).Streams(0).Seeds(7); seeds.Network != hash(c.network) || seeds.B != hash(c.b) {
			t.Errorf("%s: the streams are not those of\n%s\n%s", c.study, c.network, c.b)
		}
	}
}

func TestNeighbouringSeedsShareNoRealization(t *testing.T) {
	seen := map[model.Seed]bool{}
	for _, text := range []string{"seed: 1", "seed: 2", "seed: 11", "seed: 1; a: 2"} {
		streams := must(t, text).Streams(0)
		for r := range 1000 {
			seeds := streams.Seeds(r)
			seen[seeds.Network], seen[seeds.B] = true, true
		}
	}
	if len(seen) != 8000 {
		t.Errorf("%d different streams of 8000", len(seen))
	}
}
