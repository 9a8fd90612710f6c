package catalog

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// cacheBytes bounds the networks that stay in memory between realizations.
const cacheBytes = 32 << 20

// cache keeps the first networks that fit, and never drops one. Every point of a grid
// goes through the same rows in the same order, so later ones would be no more use.
type cache struct {
	mu       sync.Mutex
	networks map[*Row]*model.NetworkData
	bytes    int64
}

func (c *cache) get(row *Row) *model.NetworkData {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.networks[row]
}

func (c *cache) offer(row *Row, data *model.NetworkData) {
	c.mu.Lock()
	defer c.mu.Unlock()
	size := row.parsedBytes()
	if c.networks == nil {
		c.networks = map[*Row]*model.NetworkData{}
	}
	if c.networks[row] == nil && c.bytes+size <= cacheBytes {
		c.networks[row], c.bytes = data, c.bytes+size
	}
}

func (row *Row) parsedBytes() int64 {
	return 1024 + 100*int64(row.Outline.Nodes) + 32*int64(row.Outline.Edges)
}

// CacheMemory returns about how many bytes of networks a process keeps between realizations.
func (c *Catalog) CacheMemory() (bytes int64) {
	for _, row := range c.rows {
		bytes += row.parsedBytes()
	}
	return min(bytes, cacheBytes)
}

// Memory returns about how many bytes it takes to read the largest network.
func (c *Catalog) Memory() (most int64) {
	for _, row := range c.rows {
		most = max(most, row.readingBytes())
	}
	return most
}

// readingBytes allows for the text, the tables made from it, and the collector's slack.
func (row *Row) readingBytes() int64 {
	return 4*(row.Edges.Size+row.Nodes.Size) + 200*int64(row.Outline.Nodes) + 100*int64(row.Outline.Edges)
}

// Network reads the network of a row.
func (c *Catalog) Network(row *Row) (*model.NetworkData, error) {
	if data := c.parsed.get(row); data != nil {
		return data, nil
	}
	data, err := c.read(row)
	if err != nil {
		return nil, err
	}
	data.SortByPlace()
	c.parsed.offer(row, data)
	return data, nil
}

// read returns the network of a row in the order of its files, with its places.
func (c *Catalog) read(row *Row) (*model.NetworkData, error) {
	sources, err := row.sources(c.files.content)
	if err != nil {
		return nil, err
	}
	data := c.parseAs(row, sources, row.Choices)
	if data == nil && row.Choices == (netfile.Choices{}) {
		for _, choices := range netfile.SecondChoices(sources[0], c.reading.Options) {
			if data = c.parseAs(row, sources, choices); data != nil {
				break
			}
		}
	}
	if data == nil {
		return nil, fmt.Errorf("%s gives another network than when the catalog was stored; use the hyperc that stored it", row.Edges.Name)
	}
	data.Places, err = c.readPlaces(row)
	return data, err
}

// parseAs returns the network of an inspected row, or nil if the choices do not give it.
func (c *Catalog) parseAs(row *Row, sources [2]*netfile.Source, choices netfile.Choices) *model.NetworkData {
	options := c.reading.Options
	options.Choices = choices
	if net, err := netfile.Read(sources[0], sources[1], options); err == nil && digestOf(net.Network) == row.Digest {
		if data := model.NewNetworkData(net.Network, c.reading.ScaleDemand); data.Outline == row.Outline {
			return data
		}
	}
	return nil
}

// sources returns the file of a row's edges, and that of its nodes or nil.
func (row *Row) sources(content func(*File) ([]byte, error)) (sources [2]*netfile.Source, err error) {
	for i, f := range row.networkFiles() {
		sources[i] = &netfile.Source{Name: f.title()}
		if sources[i].Data, err = content(f); err != nil {
			break
		}
	}
	return sources, err
}

// digestOf covers all that a record takes from a network. It must never change.
func digestOf(net *netfile.Network) record.Digest {
	values := netfile.Digest(net)
	sum := sha256.Sum256(append(values[:], strings.Join(net.Names, "\x00")...))
	return record.Digest(binary.LittleEndian.Uint64(sum[:]))
}
