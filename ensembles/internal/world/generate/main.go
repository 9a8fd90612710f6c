// Generate rebuilds the data set of the world transport network from the npm
// packages pinned in package.json and from corrections.tsv.
//
// Usage:
//
//	generate NODE_MODULES OUTPUT_FOLDER
//
// The same packages always give the same files. See docs/world.md.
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
