package catalog

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// This file lets paired give one id the same draws in every group.
//
// Draws are dealt in the order of a network's nodes and edges. A network that lists an id elsewhere than one that it is
// compared with, from a group that the catalog lists earlier, gets model.Places that take the draws from there. So
// networks whose orders agree keep their realizations, and appended rows leave the others alone, unless they bring
// together two ids that have shared a place.

// pairing is what the index says of that.
type pairing struct {
	// Nodes and Edges say whose places have been found.
	Nodes bool `json:"nodes,omitempty"`
	Edges bool `json:"edges,omitempty"`
	// Realizations, unless 0, is how many are paired. In the next, repeats bring networks together whose places differ.
	Realizations int `json:"realizations,omitempty"`
}

// IsPaired reports whether Pair has nothing to do for the nodes.
func (c *Catalog) IsPaired() bool { return len(c.Groups) < 2 || c.pairing.Nodes }

// PairedRealizations returns how many realizations Pair has been able to pair.
func (c *Catalog) PairedRealizations() int { return cmp.Or(c.pairing.Realizations, math.MaxInt) }

// Pair finds the places of the nodes, and if asked those of the edges, unless the index has them. It follows Inspect.
func (c *Catalog) Pair(edges bool) error {
	wanted := pairing{Nodes: !c.pairing.Nodes, Edges: edges && !c.pairing.Edges}
	if len(c.Groups) < 2 || wanted == (pairing{}) {
		return nil
	}
	// Groups go by their first rows, so that appended ones come last.
	listed := map[*Row]int{}
	for i, row := range c.rows {
		listed[row] = i
	}
	groups := slices.SortedFunc(slices.Values(c.Groups), func(g, h *Group) int { return listed[g.Rows[0]] - listed[h.Rows[0]] })
	realizations := 0
	for _, g := range groups {
		realizations = max(realizations, len(g.Rows))
	}
	// Two cycles that agree for the sum of their lengths agree for ever.
	if slices.ContainsFunc(groups, func(g *Group) bool { return realizations%len(g.Rows) != 0 }) {
		realizations *= 2
	}
	for realization := range realizations {
		// At first, ids that no network has together may share a place, as they do without Places.
		agree, err := c.pairRealization(groups, realization, wanted, true)
		if err == nil && !agree {
			agree, err = c.pairRealization(groups, realization, wanted, false)
		}
		if err != nil {
			return err
		} else if !agree {
			c.pairing.Realizations = min(realization, c.PairedRealizations())
		}
	}
	c.pairing.Nodes, c.pairing.Edges = true, c.pairing.Edges || edges
	c.summarize()
	return nil
}

// pairRealization gives places to the rows that a realization is the first to use. It reports whether every id
// then has one place in all networks.
func (c *Catalog) pairRealization(groups []*Group, realization int, wanted pairing, sharing bool) (agree bool, err error) {
	var repeated, first []*Row
	for _, g := range groups {
		if realization < len(g.Rows) {
			first = append(first, g.Row(realization))
		} else {
			repeated = append(repeated, g.Row(realization))
		}
	}
	nodes, edges := newPlaceBook[string](sharing), newPlaceBook[[2]string](sharing)
	for i, row := range slices.Concat(repeated, first) {
		data, err := c.read(row)
		if err != nil {
			return false, row.blame(err)
		}
		places, isFixed := data.Places, i < len(repeated)
		if wanted.Nodes && isFixed {
			nodes.enter(data.IDs, places.Nodes)
		} else if wanted.Nodes {
			places.Nodes = nodes.assign(data.IDs)
		}
		if wanted.Edges && isFixed {
			edges.enter(edgeIDs(data), places.Edges)
		} else if wanted.Edges {
			places.Edges = edges.assign(edgeIDs(data))
		}
		if !isFixed && (places.Nodes != nil || places.Edges != nil) {
			content, _ := json.Marshal(places) // these types cannot fail
			row.Places = File{Name: "the order of " + row.Edges.Name, SHA256: Checksum(content), Size: int64(len(content)), made: content}
		}
	}
	return !nodes.clashes && !edges.clashes, nil
}

// edgeIDs names each edge by the ids of its ends, whichever comes first.
func edgeIDs(data *model.NetworkData) [][2]string {
	ids := make([][2]string, len(data.Graph.Edges))
	for i, edge := range data.Graph.Edges {
		u, v := data.IDs[edge[0]], data.IDs[edge[1]]
		ids[i] = [2]string{min(u, v), max(u, v)}
	}
	return ids
}

// placeBook holds the place of each id in the networks of one realization.
type placeBook[ID comparable] struct {
	places  map[ID]int32
	unused  int32 // no id has this place, or a later one
	sharing bool  // a new id may take the place of another
	clashes bool  // some id has two places
}

func newPlaceBook[ID comparable](sharing bool) *placeBook[ID] {
	return &placeBook[ID]{places: map[ID]int32{}, sharing: sharing}
}

// enter notes the places of a network's ids.
func (b *placeBook[ID]) enter(ids []ID, places []int32) {
	for i, id := range ids {
		place := int32(i)
		if places != nil {
			place = places[i]
		}
		if known, isKnown := b.places[id]; isKnown {
			b.clashes = b.clashes || known != place
		} else {
			b.places[id] = place
		}
		b.unused = max(b.unused, place+1)
	}
}

// assign returns the places of a network's ids, which are nil if its own order agrees with the book, and enters them.
func (b *placeBook[ID]) assign(ids []ID) (places []int32) {
	inOrder := true
	for i, id := range ids {
		known, isKnown := b.places[id]
		inOrder = inOrder && (isKnown && known == int32(i) || !isKnown && (b.sharing || int32(i) >= b.unused))
	}
	taken := map[int32]bool{} // ids of two networks may share a place, but two of one must not
	for i := 0; i < len(ids) && !inOrder; i++ {
		place, isKnown := b.places[ids[i]]
		if !isKnown || taken[place] {
			place, b.unused = b.unused, b.unused+1
		}
		places, taken[place] = append(places, place), true
	}
	b.enter(ids, places)
	return places
}

// readPlaces returns the places of a row's network.
func (c *Catalog) readPlaces(row *Row) (places model.Places, err error) {
	if row.Places.Name == "" {
		return places, nil
	}
	content, err := c.files.content(&row.Places)
	if err != nil {
		return places, err
	}
	fit := func(places []int32, count int) bool {
		return places == nil || len(places) == count && count > 0 && slices.Min(places) >= 0
	}
	if json.Unmarshal(content, &places) != nil || !fit(places.Nodes, row.Outline.Nodes) || !fit(places.Edges, row.Outline.Edges) {
		return places, fmt.Errorf("%s is damaged; give the catalog anew", row.Places.Name)
	}
	return places, nil
}

// placesBits is how many of the last bits of a record's digest depend on the places. The others tell its network alone.
const placesBits = 32

// RecordDigest returns the digest with which a record of the row begins. It covers the network and its places.
func (row *Row) RecordDigest() record.Digest {
	places, _ := strconv.ParseUint(row.Places.SHA256[:min(len(row.Places.SHA256), placesBits/4)], 16, placesBits) // 0 if it has none
	return row.Digest ^ record.Digest(places)
}

// Unpair takes all places away. It precedes Inspect.
func (c *Catalog) Unpair() {
	c.pairing = pairing{}
	for _, row := range c.rows {
		row.Places = File{}
	}
}
