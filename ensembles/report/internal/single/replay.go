package single

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// Replay is what the page's script needs to play a trace. Places and radii are
// in ten-thousandths of the map's width, from its top left.
type Replay struct {
	Height   int      `json:"height"`
	Placed   bool     `json:"placed"`
	Wraps    bool     `json:"wraps"`
	Detailed bool     `json:"detailed"` // all agents are shown, and few enough for links and names
	Land     [][]int  `json:"land"`     // outlines, as x and y in turn
	Places   []int    `json:"places"`   // of the agents shown, as x, y and radius in turn
	Names    []string `json:"names"`    // if Detailed
	Leaders  []mark   `json:"leaders"`
	Tints    []string `json:"tints"` // of other suppliers, by their index
	AloneInk string   `json:"aloneInk"`
	LandInk  string   `json:"landInk"`
	Frames   []frame  `json:"frames"`
}

type mark struct {
	Node  int    `json:"node"`
	Agent int    `json:"agent"` // its place among those shown
	Name  string `json:"name"`
	Ink   string `json:"ink"`
}

type frame struct {
	Direction string `json:"direction"`
	PT        string `json:"pT"`
	Largest   string `json:"largest"`
	// Cursor is the place on the figure of the loop, in percent from its top left.
	Cursor [2]float32 `json:"cursor"`
	// Changes holds an agent and its new supplier in turn. Before the first frame
	// all are alone.
	Changes []int `json:"changes"`
}

func css(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func units(share float64) int { return int(math.Round(1e4 * share)) }

// play draws the maps and records the replay.
func (t *trace) play(loop *chart.Figure) (*Replay, error) {
	g, err := t.readGround()
	if err != nil {
		return nil, err
	}
	var scenes []moment
	if g.placed {
		if scenes, err = t.scenes(); err != nil {
			return nil, err
		}
	}
	maps, replay := t.newMaps(g, len(scenes)), t.newReplay(g)
	last := slices.Repeat([]int{alone}, len(g.shown))
	record := func(at moment, m market) {
		largest := t.largest.after(at.leg, at.done)
		cursor := loop.Locate(chart.XY{X: at.pT, Y: largest})
		f := frame{string(t.legs[at.leg].Direction), fmt.Sprintf("%.5g", at.pT), fmt.Sprintf("%.4g", largest), [2]float32{float32(100 * cursor.X), float32(100 * cursor.Y)}, []int{}}
		if math.IsInf(at.pT, 1) {
			f.PT = "∞"
		}
		for nth, i := range g.shown {
			if k := m.supplier(i); k != last[nth] {
				f.Changes, last[nth] = append(f.Changes, nth, k), k
			}
		}
		replay.Frames = append(replay.Frames, f)
	}
	err = t.review(viewer{t.frames(), record}, viewer{scenes, func(at moment, m market) { t.drawMap(maps, g, at.title, m) }})
	t.Add(maps)
	return replay, err
}

func (t *trace) newReplay(g *ground) *Replay {
	r := &Replay{
		Height: units(g.height), Placed: g.placed, Wraps: g.wraps, Detailed: t.agents <= maxDetailed,
		Land: [][]int{}, Names: []string{}, Leaders: []mark{}, AloneInk: css(aloneInk), LandInk: css(landInk),
	}
	for _, outline := range g.land {
		var flat []int
		for _, p := range outline {
			flat = append(flat, units(p.X), units(g.height-p.Y))
		}
		r.Land = append(r.Land, flat)
	}
	for nth, i := range g.shown {
		if r.Places = append(r.Places, units(g.places[i].X), units(g.height-g.places[i].Y), units(g.radii[nth])); r.Detailed {
			r.Names = append(r.Names, t.name(i))
		}
	}
	for _, l := range t.leaders {
		r.Leaders = append(r.Leaders, mark{l.node, slices.Index(g.shown, l.node), l.name.String(), css(t.ink(l.node))})
	}
	for _, c := range tints {
		r.Tints = append(r.Tints, css(c))
	}
	return r
}
