package study

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Streams derives the random streams of one point. Each starts from the first
// 16 bytes of the SHA-256 of the text
//
//	seed=1;a=1;b=uniform;demand=equal;k=8;…;realization=7;network
//
// which holds the seed, the point's model values in the order of their names,
// the realization and the stream's purpose. For a catalog it has no n, and the Key of
// the point's group follows the values. It must never change.
type Streams struct {
	point       *Point
	key, fixed  []byte
	fixedOrigin bool
	text        []byte
}

// Streams returns the streams of a point.
func (s *Study) Streams(point int) *Streams {
	p := &s.Points[point]
	key := func(use func(*model.Param) bool) []byte {
		return []byte("seed=" + strconv.FormatInt(s.Seed, 10) + ";" + p.describe(func(q *model.Param) bool { return !s.Paired && use(q) }))
	}
	return &Streams{
		point:       p,
		key:         key(func(q *model.Param) bool { return !q.Method }),
		fixed:       key(ofNetwork),
		fixedOrigin: s.FixedNetwork,
	}
}

// ofNetwork reports whether q is the kind of network, or one of its parameters.
func ofNetwork(q *model.Param) bool { return q == model.Network || q.Owner == model.Network }

// describe returns "name=value;" for the chosen parameters that have a value.
func (p *Point) describe(use func(*model.Param) bool) string {
	var pairs []string
	for _, q := range model.Params {
		if p.Values.Has(q) && use(q) && (q != model.N || p.Group == nil) {
			pairs = append(pairs, q.Name+"="+p.Text(q)+";")
		}
	}
	slices.Sort(pairs)
	if p.Group != nil && use(model.Network) {
		pairs = append(pairs, p.Group.Key)
	}
	return strings.Join(pairs, "")
}

// Seed returns the start of one stream of a realization.
func (t *Streams) Seed(realization int, purpose string) model.Seed {
	return t.seed(t.key, realization, purpose)
}

func (t *Streams) seed(key []byte, realization int, purpose string) model.Seed {
	t.text = append(append(t.text[:0], key...), "realization="...)
	t.text = append(append(strconv.AppendInt(t.text, int64(realization), 10), ';'), purpose...)
	sum := sha256.Sum256(t.text)
	return model.Seed{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
}

// Seeds returns the streams of a realization's model. With fixed_network, all
// but that of b are those of realization 0, and depend on the network's
// parameters alone.
func (t *Streams) Seeds(realization int) model.Seeds {
	key, index := t.key, realization
	if t.fixedOrigin {
		key, index = t.fixed, 0
	}
	return model.Seeds{
		Network: t.seed(key, index, "network"),
		B:       t.Seed(realization, "b"),
		Demand:  t.seed(key, index, "demand"),
		Slope:   t.seed(key, index, "slope"),
		Lengths: t.seed(key, index, "lengths"),
	}
}

// Values appends to v the values of a realization, the drawn ones included.
func (t *Streams) Values(v model.Values, realization int) model.Values {
	v = append(v, t.point.Values...)
	if g := t.point.Group; g != nil {
		v.Set(model.N, float64(g.Row(realization).Outline.Nodes))
	}
	for _, axis := range t.point.Drawn {
		seed := t.Seed(realization, axis.Param.Name)
		v.Set(axis.Param, axis.Draw.At(portable.Uniform(rand.NewPCG(seed[0], seed[1]))))
	}
	return v
}

// identify gives the points their IDs. Settings at their defaults stay out, so
// that a new key leaves old IDs alone.
func (s *Study) identify() {
	common := sha256.New()
	for _, key := range settings {
		if value := s.recordedValue(&key, s.Inputs); value != "" && value != key.fallback {
			common.Write([]byte(key.name + "=" + value + ";"))
		}
	}
	if digests := s.digests(); digests != nil || s.Catalog != nil {
		s.Version = 3
		common.Write(digests)
	}
	if s.HasShock() {
		common.Write([]byte("displaced;"))
	}
	prefix, seen := string(common.Sum(nil)), map[uint64]int{}
	for i := range s.Points {
		p := &s.Points[i]
		text := prefix + p.describe(func(*model.Param) bool { return true })
		text += describeChanges(s.ChangesAt(p.Values)) // so a baseline has the ID that it would have alone
		for _, part := range s.partsAt(p) {
			text += "part=" + part.String() + ";"
			if !slices.Contains(s.Parts, part) {
				s.Parts = append(s.Parts, part)
			}
		}
		p.ID = hashID(text)
		repeats := seen[p.ID]
		seen[p.ID]++
		if p.Repeats = repeats > 0; p.Repeats {
			text += "repeat=" + strconv.Itoa(repeats) + ";"
			p.ID = hashID(text)
		}
		p.FormerIDs = nil
		for _, mark := range s.corrections(p) {
			text += mark
			p.FormerIDs, p.ID = append(p.FormerIDs, p.ID), hashID(text)
		}
	}
	slices.SortFunc(s.Parts, compareParts)
}

func hashID(text string) uint64 {
	sum := sha256.Sum256([]byte(text))
	return binary.LittleEndian.Uint64(sum[:])
}

// recordedValue returns what the records take from a setting: nothing, its
// value, or the checksum of its file. A catalog may grow, so each of its records holds
// a digest of its own network.
func (s *Spec) recordedValue(key *setting, inputs []Input) string {
	if key.name == "catalog" && s.CatalogFile != "" {
		return "given"
	}
	if i := slices.IndexFunc(inputs, func(in Input) bool { return in.Key == key.name }); i >= 0 {
		return inputs[i].SHA256
	}
	if key.kind == counted {
		return ""
	}
	return key.yaml(&s.Settings)
}
