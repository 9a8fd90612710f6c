// Generate rebuilds the data set of the world transport network from the npm
// packages pinned in package.json and from corrections.tsv.
//
// With Go and npm, from the root of the repository:
//
//	sources=$(mktemp -d)
//	cp ensembles/internal/world/generate/package.json "$sources"
//	npm install --prefix "$sources" --ignore-scripts
//	go run ./ensembles/internal/world/generate "$sources/node_modules" ensembles/internal/world/data
//
// That takes about 20 seconds, and the same packages always give the same files. It refuses a
// correction that applies to nothing, a coastal country without a harbour, and a harbour over
// 75 km from the open sea. docs/background/world.md describes the result.
package main

import (
	"fmt"
	"os"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: generate NODE_MODULES OUTPUT_FOLDER")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

// run builds the network from the packages in modules and writes its tables.
func run(modules, output string) error {
	fixes, err := parseCorrections(correctionsTable)
	if err != nil {
		return err
	}
	src, err := readSources(os.DirFS(modules))
	if err != nil {
		return fmt.Errorf("reading the packages in %s: %w", modules, err)
	}
	places, err := buildPlaces(src, fixes)
	if err != nil {
		return err
	}
	borders := findBorders(places, src.atlas, fixes)
	harbours, err := findHarbours(places, src, fixes)
	if err != nil {
		return err
	}
	channels, err := fixes.channels()
	if err != nil {
		return err
	}
	if err := fixes.checkUsed(); err != nil {
		return err
	}
	routes, err := seaRoutes(newOcean(src.atlas.land, channels), harbours)
	if err != nil {
		return err
	}
	fmt.Printf("%d places, %d land borders, %d harbours\n", len(places), len(borders), len(harbours))
	return writeTables(output, []table{
		{"places.tsv", formatPlaces(places)},
		{"borders.tsv", formatBorders(borders)},
		{"harbours.tsv", formatHarbours(harbours)},
		{"sea.tsv", formatRoutes(harbours, routes)},
		{"coastlines.tsv", formatOutlines(coastlines(src.coarseLand))},
	})
}
