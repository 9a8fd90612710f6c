package assemble

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// noteOddIDs points out ids that the user may not have meant as nodes of their own.
func (b *Builder) noteOddIDs() {
	b.warnOfMissingMarkers()
	b.warnOfRespelledNumbers()
	b.noteLookalikes()
}

func (b *Builder) warnOfMissingMarkers() {
	const most = 3
	noted := 0
	for node, id := range b.nodes.ids {
		if len(id) > len("#VALUE!") || !tabular.IsMissing(id) && !slices.Contains(errorValues, id) {
			continue
		}
		degree := 0
		for _, e := range b.net.Edges {
			if int(e[0]) == node || int(e[1]) == node {
				degree++
			}
		}
		// The marker is short and known, so it needs no escapes.
		b.File.Warnf(`took "%s" on line %d as a node, of degree %d; if it marks a missing value, remove those rows.`,
			id, b.lines[node], degree)
		if noted++; noted == most {
			return
		}
	}
}

// errorValues are further things that programs write where they have no value.
var errorValues = []string{"<NA>", "nil", "#VALUE!", "#REF!", "#NAME?", "#DIV/0!", "#NULL!", "#NV"}

// warnOfRespelledNumbers finds a number that is an id in two spellings, as happens
// when a program has stored one column as reals.
func (b *Builder) warnOfRespelledNumbers() {
	spelled := map[string]int32{} // by the plain form
	var pairs []string
	count := 0
	for node, id := range b.nodes.ids {
		plain, isNumber := plainNumber(id)
		if !isNumber || plain == id {
			continue
		}
		other, found := b.nodes.find(plain)
		if !found {
			other, found = spelled[plain]
		}
		if !found {
			spelled[plain] = int32(node)
			continue
		}
		if count++; count <= 3 {
			pairs = append(pairs, textfile.Quote(id)+" and "+textfile.Quote(b.nodes.ids[other])+
				" (line "+strconv.Itoa(int(b.lines[node]))+")")
		}
	}
	if count > 0 {
		b.File.Warnf("numbers that are spelled in two ways (%d) are different nodes, because ids are text: %s; "+
			"if they are one, spell them alike.", count, strings.Join(pairs, ", "))
	}
}

// plainNumber returns the shortest digits of a number that a float64 holds exactly enough.
func plainNumber(id string) (string, bool) {
	if wholeNumber(id) >= 0 {
		return id, true
	} else if !strings.ContainsAny(id[:1], "0123456789+-.") {
		return "", false
	}
	value, ok := tabular.ParseNumber(id, '.')
	if !ok {
		value, ok = tabular.ParseNumber(id, ',')
	}
	if !ok || math.Abs(value) > 1<<53 || value != 0 && math.Abs(value) < 1e-20 {
		return "", false
	}
	return strconv.FormatFloat(value, 'f', -1, 64), true
}

// plainForm is the same for ids that differ only in case, in width, by a final
// full stop or in the spelling of a number.
func plainForm(id string) string {
	if plain, isNumber := plainNumber(id); isNumber {
		return plain
	}
	return strings.TrimSuffix(strings.ToLower(norm.NFKC.String(id)), ".")
}

// noteLookalikes finds the first two other ids with one plainForm, among the first 100,000.
func (b *Builder) noteLookalikes() {
	ids := b.nodes.ids[:min(len(b.nodes.ids), 100_000)]
	seen := make(map[string]string, len(ids))
	for _, id := range ids {
		plain := plainForm(id)
		if earlier, ok := seen[plain]; ok && (!tabular.IsNumber(id) || !tabular.IsNumber(earlier)) {
			b.File.Notef("took %s and %s as two nodes; if they are one, spell them alike.", textfile.Quote(earlier), textfile.Quote(id))
			return
		}
		seen[plain] = id
	}
}
