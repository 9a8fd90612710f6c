package content

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// The labels that several figures have.
const (
	PT      chart.Text = "*p*_{T}"
	Price              = "transaction cost " + PT
	Largest chart.Text = "largest cluster *C*_{1}"
)

// Symbol returns a parameter as the paper writes it, or else by its name.
func Symbol(p *model.Param) chart.Text {
	_, symbol := notation(p)
	return symbol
}

// Label returns a parameter as the label of an axis.
func Label(p *model.Param) chart.Text {
	meaning, symbol := notation(p)
	return chart.Join(" ", meaning, symbol)
}

func notation(p *model.Param) (meaning, symbol chart.Text) {
	if !slices.Contains(model.Params, p) {
		return "", UserText(p.Name) // a catalog's k need not be a degree
	}
	switch p.Name {
	case "n":
		return "agents", "*N*"
	case "k":
		return "mean degree", "*k*"
	case "q_rew":
		return "rewiring", "*q*_{rew}"
	case "t_s":
		return "cost at sea", "*T*_{S}"
	case "b":
		return "", "*b*"
	case "a":
		return "economies of scale", "*a*"
	}
	return "", UserText(p.Name)
}

// Node returns a node's name, short enough for a label.
func Node(name string) chart.Text { return shortened(name, 24) }

// UserText returns a name or a text of the user's, cut short if a figure could not hold it.
func UserText(text string) chart.Text { return shortened(text, 100) }

func shortened(text string, most int) chart.Text {
	letters := []rune(text)
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	return chart.Plain(string(letters))
}
