package record

import (
	"encoding/binary"
	"math"
)

// Node is what observe: nodes records of one node on one leg.
type Node struct {
	MaxSize  int // the most agents that it supplies in a settled state
	Switches int // its own, as a buyer
	// FirstSwitch and LastSwitch are the p_T of those, or NaN if there are none.
	FirstSwitch, LastSwitch float64
}

// AppendNodes adds all nodes to the leg that was appended last.
func AppendNodes(dst []byte, nodes []Node) []byte {
	for _, node := range nodes {
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(node.MaxSize)), uint64(node.Switches))
		if node.Switches > 0 {
			dst = appendNumber(dst, node.FirstSwitch)
		}
		if node.Switches > 1 {
			dst = appendNumber(dst, node.LastSwitch)
		}
	}
	return dst
}

func (l *Leg) decodeNodes(in *reader, agents int) {
	for range agents {
		node := Node{in.count(agents), in.count(1 << 40), math.NaN(), math.NaN()}
		if node.Switches > 0 {
			node.FirstSwitch = in.number()
			node.LastSwitch = node.FirstSwitch
		}
		if node.Switches > 1 {
			node.LastSwitch = in.number()
		}
		l.Nodes = append(l.Nodes, node)
	}
}
