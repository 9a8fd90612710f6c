package world

import (
	"math"
	"slices"
	"testing"
)

func indexOf(t *testing.T, id string) int32 {
	t.Helper()
	i := slices.IndexFunc(Places(), func(p Place) bool { return p.ID == id })
	if i < 0 {
		t.Fatalf("no place %s", id)
	}
	return int32(i)
}

// linkBetween returns the link of two places and its index, or -1 without one.
func linkBetween(t *testing.T, from, to string) (link, int) {
	t.Helper()
	a, b := indexOf(t, from), indexOf(t, to)
	for i, l := range network().links {
		if l.ends == [2]int32{min(a, b), max(a, b)} {
			return l, i
		}
	}
	return link{}, -1
}

// greatCircle uses the law of cosines, unlike the generator.
func greatCircle(lon1, lat1, lon2, lat2 float64) float64 {
	const rad = math.Pi / 180
	cosine := math.Sin(lat1*rad)*math.Sin(lat2*rad) + math.Cos(lat1*rad)*math.Cos(lat2*rad)*math.Cos((lon2-lon1)*rad)
	return 6371 * math.Acos(min(cosine, 1))
}

func TestPlacesAreUniqueAndOnTheMap(t *testing.T) {
	names := map[string]bool{}
	for i, p := range Places() {
		if i > 0 && Places()[i-1].ID >= p.ID {
			t.Errorf("%s is repeated or out of order", p.ID)
		}
		if p.Name == "" || names[p.Name] {
			t.Errorf("%s has the empty or repeated name %q", p.ID, p.Name)
		}
		names[p.Name] = true
		if math.Abs(p.Lon) > 180 || math.Abs(p.Lat) > 70 || p.Demand <= 0 {
			t.Errorf("implausible place %+v", p)
		}
	}
}

func TestCounts(t *testing.T) {
	parts := map[string]int{}
	for _, p := range Places() {
		parts[p.ID[:3]]++
	}
	edges, _ := Edges(1)
	got := []int{len(Places()), len(edges), parts["CAN"], parts["CHN"], parts["RUS"], parts["USA"]}
	if want := []int{374, 21868, 13, 31, 83, 51}; !slices.Equal(got, want) {
		t.Errorf("places, edges and regions = %v, want %v", got, want)
	}
}

func TestDemand(t *testing.T) {
	var total float64
	for _, p := range Places() {
		total += p.Demand
	}
	if math.Abs(total-1) > 1e-14 {
		t.Errorf("total demand = %v, want 1", total)
	}
	// The world of 2014–15 had about 7,256 million people and 77.6 trillion dollars.
	for id, want := range map[string]float64{
		"DEU": (1.15*80.85/7256 + 3.86/77.6) / 2.15,
		"IND": (1.15*1251.7/7256 + 2.05/77.6) / 2.15,
	} {
		if got := Places()[indexOf(t, id)].Demand; math.Abs(got/want-1) > 0.002 {
			t.Errorf("demand of %s = %v, want %v", id, got, want)
		}
	}
}

func TestEdgesAreOrderedPositiveAndConnected(t *testing.T) {
	for _, tS := range []float64{1e-9, 0.2, 5} {
		edges, lengths := Edges(tS)
		neighbours := make([][]int32, len(Places()))
		for i, e := range edges {
			if e[0] >= e[1] || i > 0 && slices.Compare(edges[i-1][:], e[:]) >= 0 || lengths[i] <= 0 {
				t.Fatalf("t_s = %v: bad edge %v of length %v", tS, e, lengths[i])
			}
			neighbours[e[0]] = append(neighbours[e[0]], e[1])
			neighbours[e[1]] = append(neighbours[e[1]], e[0])
		}
		seen := map[int32]bool{0: true}
		for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if !seen[next] {
					seen[next], queue = true, append(queue, next)
				}
			}
		}
		if len(seen) != len(Places()) {
			t.Errorf("t_s = %v: %d of %d places are connected", tS, len(seen), len(Places()))
		}
	}
}

func TestKnownBorders(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"DEU", "FRA"}: true, {"BWA", "ZMB"}: true, {"ESP", "MAR"}: true, {"DJI", "SOM"}: true,
		{"MEX", "USA-TX"}: true, {"CAN-BC", "USA-AK"}: true, {"CHN-HL", "RUS-AM"}: true,
		{"POL", "RUS-KN"}: true, {"CAN-AB", "CAN-BC"}: true, {"RUS-MC", "RUS-MS"}: true,
		{"CHN-GD", "HKG"}: true, {"CHN-BJ", "CHN-HB"}: true,
		{"FRA", "GBR"}: false, {"BRA", "FRA"}: false, {"MEX", "USA-NV"}: false,
		{"USA-AZ", "USA-CO"}: false, {"RUS-CK", "USA-AK"}: false, {"CHN-GD", "CHN-HA"}: false,
	} {
		if l, _ := linkBetween(t, pair[0], pair[1]); (l.land > 0) != want {
			t.Errorf("border %v = %v, want %v", pair, !want, want)
		}
	}
}

func TestLandLinksAreGeodesics(t *testing.T) {
	for _, l := range network().links {
		a, b := Places()[l.ends[0]], Places()[l.ends[1]]
		if want := greatCircle(a.Lon, a.Lat, b.Lon, b.Lat); l.land > 0 && math.Abs(l.land-want) > 2 {
			t.Errorf("%s–%s = %v km, want %.0f", a.ID, b.ID, l.land, want)
		}
	}
}

func TestSeaRoutesMatchShippingLanes(t *testing.T) {
	harbour := map[string]string{}
	for _, row := range rows(harboursTable) {
		harbour[row[0]] = row[1]
	}
	for _, c := range []struct {
		from, to, route string
		km              float64
	}{
		{"NLD", "SGP", "Rotterdam–Singapore", 15470},
		{"USA-NY", "USA-CA", "New York City–Los Angeles", 9300},
		// The figure is from Yokohama, 30 km from Japan's harbour on the same bay.
		{"JPN", "USA-CA", "Tokyo–Los Angeles", 9130},
	} {
		if got := harbour[c.from] + "–" + harbour[c.to]; got != c.route {
			t.Errorf("route = %s, want %s", got, c.route)
		}
		if l, _ := linkBetween(t, c.from, c.to); math.Abs(l.sea/c.km-1) > 0.1 {
			t.Errorf("%s = %v km, want %v within 10%%", c.route, l.sea, c.km)
		}
	}
}

func TestSeaRoutesGoAroundLandAndIce(t *testing.T) {
	for _, c := range []struct {
		from, to, obstacle string
		least              float64
	}{
		{"NLD", "JPN", "the Northeast Passage", 20000},
		{"CAN-MB", "USA-AK", "the Northwest Passage", 15000},
		{"MMR", "THA", "the Isthmus of Kra", 3000},
		{"MEX", "USA-TX", "the Isthmus of Tehuantepec", 5000},
	} {
		if l, _ := linkBetween(t, c.from, c.to); l.sea < c.least {
			t.Errorf("%s–%s is only %v km: it crosses %s", c.from, c.to, l.sea, c.obstacle)
		}
	}
}

func TestNoSeaRouteBeatsTheGeodesic(t *testing.T) {
	harbours, sea := rows(harboursTable), rows(seaTable)
	for i, a := range harbours {
		if sea[i][0] != a[0] || len(sea[i]) != i+1 {
			t.Fatalf("row %d of the sea routes does not belong to %s", i, a[0])
		}
		for j, b := range harbours[:i] {
			direct := greatCircle(number(a[2]), number(a[3]), number(b[2]), number(b[3]))
			if km := number(sea[i][j+1]); km < direct-2 {
				t.Errorf("%s–%s = %v km by sea but %.0f direct", a[1], b[1], km, direct)
			}
		}
	}
}

func TestSeaCostScalesOnlyTheSeaRoute(t *testing.T) {
	_, cheap := Edges(0.25)
	_, dear := Edges(5)
	if l, i := linkBetween(t, "GBR", "JPN"); cheap[i] != l.toHarbours+l.sea/4 || dear[i] != l.toHarbours+5*l.sea {
		t.Errorf("by sea only: lengths %v and %v for %+v", cheap[i], dear[i], l)
	}
	if l, i := linkBetween(t, "AUT", "CHE"); cheap[i] != l.land || dear[i] != l.land {
		t.Errorf("by land only: lengths %v and %v for %+v", cheap[i], dear[i], l)
	}
	if l, i := linkBetween(t, "CHL", "PER"); cheap[i] >= l.land || dear[i] != l.land {
		t.Errorf("by land or sea: lengths %v and %v for %+v", cheap[i], dear[i], l)
	}
}

func TestCoastlinesAreClosedAndCut(t *testing.T) {
	if n := len(Coastlines()); n < 100 {
		t.Errorf("only %d outlines", n)
	}
	for i, outline := range Coastlines() {
		if len(outline) < 4 || outline[0] != outline[len(outline)-1] {
			t.Errorf("outline %d is not closed", i)
		}
		for j, p := range outline[1:] {
			if math.Abs(p[0]) > 180 || math.Abs(p[1]) > 90 || math.Abs(p[0]-outline[j][0]) > 20 {
				t.Errorf("outline %d leaves the map or jumps at %v", i, p)
			}
		}
	}
}
