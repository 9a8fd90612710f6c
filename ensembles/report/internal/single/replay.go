package single

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/mapping"
)

// Replay is what the page's script needs to play a trace. Places and radii are
// in ten-thousandths of the map's width, from its top left.
type Replay struct {
	Height      int      `json:"height"`
	Placed      bool     `json:"placed"`
	Wraps       bool     `json:"wraps"`
	Detailed    bool     `json:"detailed"` // all agents are shown, and few enough for routes and names
	Land        [][]int  `json:"land"`     // outlines, as x and y in turn
	Places      []int    `json:"places"`   // of the agents shown, as x, y and radius in turn
	Names       []string `json:"names"`    // if Detailed
	Leaders     []mark   `json:"leaders"`
	Tints       []string `json:"tints"` // of other suppliers, by their index
	AloneColour string   `json:"aloneColour"`
	LandColour  string   `json:"landColour"`
	Frames      []frame  `json:"frames"`
	Opening     int      `json:"opening"` // the frame that is shown first
}

type mark struct {
	Node   int    `json:"node"`
	Agent  int    `json:"agent"` // its place among those shown
	Name   string `json:"name"`
	Colour string `json:"colour"`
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
	// Routes holds those that come into use or fall out of it, if the replay is Detailed.
	Routes []route `json:"routes"`
}

// route is a supplier, and the ends of an edge along which its goods travel.
type route [3]int

func css(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func units(share float64) int { return int(math.Round(1e4 * share)) }

// play draws the maps and records the replay.
func (t *trace) play(loop *chart.Figure, realization int) (*Replay, error) {
	layout, err := t.readMapLayout()
	if err != nil {
		return nil, err
	}
	var mapStops []stop
	if layout.Placed {
		if mapStops, err = t.mapStops(); err != nil {
			return nil, err
		}
	}
	maps, replay, frames := t.newMaps(layout, len(mapStops)), t.newReplay(layout), t.frames()
	replay.Opening = t.opening(frames)
	var routers []*engine.Router
	if layout.Placed || replay.Detailed {
		if routers, err = t.routers(realization); err != nil {
			return nil, err
		}
	}
	drawMap := func(at stop, m purchases) {
		maps.Panels = append(maps.Panels, t.drawMap(layout, at.title, m, routers[at.leg].Flows(m.suppliers)))
	}
	suppliers, routes := slices.Repeat([]int{alone}, len(layout.Shown)), map[route]bool{}
	record := func(at stop, m purchases) {
		f := t.newFrame(at, loop)
		for nth, i := range layout.Shown {
			if k := m.supplier(i); k != suppliers[nth] {
				f.Changes, suppliers[nth] = append(f.Changes, nth, k), k
			}
		}
		if replay.Detailed {
			f.Routes, routes = changedRoutes(routes, routers[at.leg].Flows(m.suppliers))
		}
		replay.Frames = append(replay.Frames, f)
	}
	err = t.replayEvents(visitor{frames, record}, visitor{mapStops, drawMap})
	t.Add(maps)
	return replay, err
}

func (t *trace) newFrame(at stop, loop *chart.Figure) frame {
	largest := t.largest.after(at.leg, at.done)
	cursor := loop.Locate(chart.XY{X: at.pT, Y: largest})
	f := frame{
		Direction: string(t.legs[at.leg].Direction), PT: fmt.Sprintf("%.5g", at.pT), Largest: fmt.Sprintf("%.4g", largest),
		Cursor: [2]float32{float32(100 * cursor.X), float32(100 * cursor.Y)}, Changes: []int{}, Routes: []route{},
	}
	if math.IsInf(at.pT, 1) {
		f.PT = "∞"
	}
	return f
}

// changedRoutes returns the routes that flows have gained or lost since before, and those that they take.
func changedRoutes(before map[route]bool, flows []engine.Flow) (changed []route, now map[route]bool) {
	changed, now = []route{}, make(map[route]bool, len(flows))
	for _, f := range flows {
		r := route{f.Supplier, f.From, f.To}
		now[r] = true
		if !before[r] {
			changed = append(changed, r)
		}
	}
	for r := range before {
		if !now[r] {
			changed = append(changed, r)
		}
	}
	slices.SortFunc(changed, func(a, b route) int { return slices.Compare(a[:], b[:]) })
	return changed, now
}

func (t *trace) newReplay(layout *mapping.Layout) *Replay {
	r := &Replay{
		Height: units(layout.Height), Placed: layout.Placed, Wraps: layout.Wraps, Detailed: t.agents <= mapping.MaxDetailed,
		Land: [][]int{}, Names: []string{}, Leaders: []mark{}, AloneColour: css(aloneColour), LandColour: css(mapping.LandColour),
	}
	for _, outline := range layout.Land {
		var flat []int
		for _, p := range outline {
			flat = append(flat, units(p.X), units(layout.Height-p.Y))
		}
		r.Land = append(r.Land, flat)
	}
	for nth, i := range layout.Shown {
		r.Places = append(r.Places, units(layout.Places[i].X), units(layout.Height-layout.Places[i].Y), units(layout.Radii[nth]))
		if r.Detailed {
			r.Names = append(r.Names, t.name(i))
		}
	}
	for _, l := range t.leaders {
		r.Leaders = append(r.Leaders, mark{l.node, slices.Index(layout.Shown, l.node), l.name.String(), css(t.colour(l.node))})
	}
	for _, c := range tints {
		r.Tints = append(r.Tints, css(c))
	}
	return r
}
