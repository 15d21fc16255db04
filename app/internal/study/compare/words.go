package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/table"
)

// Notable is the least change of a percentage, in points, that a caution tells of.
const Notable = 2

// Heading says in a sentence what was compared, and on which data.
func (c *Comparison) Heading() string {
	this, against := c.Sides()
	return fmt.Sprintf("This: %s. Against: %s. Cases: %d of %d (data: %s).",
		this, against, len(c.compared()), len(c.Cases), c.Pooled.This.Data())
}

// Summary returns the pooled differences as a table of texts for people, with a row for each of Differences.
func (c *Comparison) Summary() table.Table {
	column := func(name string, text func(Difference) string) table.Column {
		return table.OfTexts(name, c.Differences, text)
	}
	return table.Table{
		column("pooled", func(d Difference) string { return d.Figure.Label }),
		column("this", func(d Difference) string { return d.Figure.Text(d.This) }),
		column("against", func(d Difference) string { return d.Figure.Text(d.Against) }),
		column("difference", func(d Difference) string { return Signed(d.Value()) }),
		column("95 % interval", Difference.IntervalText),
		column("cases", func(d Difference) string { return fmt.Sprint(d.Cases) }),
		column("this is", Difference.verdict),
	}
}

// verdict says in a word or two what the interval shows of this side.
func (d Difference) verdict() string {
	switch {
	case math.IsNaN(d.Value()):
		return ""
	case d.Value() == 0 && !(d.High > 0):
		return "the same"
	case !d.ExcludesZero():
		return "undecided"
	case d.Figure.Is(Delay) && d.Value() > 0:
		return "later"
	case d.Figure.Is(Delay):
		return "earlier"
	case d.Value() < 0:
		return "worse"
	}
	return "better"
}

// Cautions returns whole sentences on what limits the comparison. Cases that are left out are not among them.
func (c *Comparison) Cautions() []string {
	var all []string
	compared := c.compared()
	if !slices.ContainsFunc(compared, Case.sidesDiffer) {
		all = append(all, "Both sides have the same method and parameters.")
	}
	if this, against := c.Sides(); this == ownSettings || against == ownSettings {
		all = append(all, "The cases are pooled though they differ in method or parameters within a side.")
	}
	switch n := len(compared); {
	case n == 1:
		all = append(all, "One case gives no interval: the difference says nothing of other animals.")
	case n < FewCases:
		all = append(all, fmt.Sprintf("With %d cases an interval is rough, and too narrow if they happen to agree.", n))
	}
	this, against := Answered.Of(c.Pooled.This.Score), Answered.Of(c.Pooled.Against.Score)
	if math.Abs(this-against) >= Notable {
		all = append(all, fmt.Sprintf("This side answers in %s of the marked time and the other in %s. "+
			"Each is scored only where it answers, which favours the one that answers less.",
			Answered.Text(this), Answered.Text(against)))
	}
	var unpaired []string
	for _, both := range compared {
		if both.This.Score.Delay.N != both.Against.Score.Delay.N {
			unpaired = append(unpaired, both.This.Name)
		}
	}
	if len(unpaired) > 0 {
		all = append(all, fmt.Sprintf("This side detects %d of %d returns of circulation and the other %d. "+
			"The pooled delay leaves out %s.", c.Pooled.This.Score.Delay.N, len(c.Pooled.This.Score.Returns),
			c.Pooled.Against.Score.Delay.N, listed(unpaired)))
	}
	return all
}

// listed joins the first few of some names, and counts the rest.
func listed(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
