package host

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
)

const (
	// maxHeld bounds the items that a helper holds, and keptRounds is for how many runs it
	// holds one that it does not ask for. Two is enough for a script and its pinned twin.
	maxHeld    = 32
	keptRounds = 2
)

// item is something of a built-in method that the helper holds: samples, spectra or a table.
type item struct {
	id int
	// round is the last in which it was asked for.
	round   int
	samples []float64
	spectra *figure.Spectra
	table   table.Table
}

// hold returns the ID of the held item that is the same as a wanted one. If there is none, the
// wanted one is held from here on, and must be sent.
func (h *Host) hold(wanted item) (id int, isNew bool) {
	i := slices.IndexFunc(h.held, func(held *item) bool {
		return held.spectra == wanted.spectra && sameNumbers(held.samples, wanted.samples) &&
			slices.EqualFunc(held.table, wanted.table, sameColumn)
	})
	if wanted.spectra == nil && len(wanted.samples)+len(wanted.table) == 0 {
		i = -1 // an empty signal is no empty table
	}
	if i >= 0 {
		wanted.id = h.held[i].id
		h.held = slices.Delete(h.held, i, i+1)
	} else {
		h.lastID++
		wanted.id = h.lastID
	}
	wanted.round = h.round
	h.held = append(h.held, &wanted)
	return wanted.id, i < 0
}

func sameColumn(a, b table.Column) bool {
	return a.Name == b.Name && sameNumbers(a.Numbers, b.Numbers) && slices.Equal(a.Texts, b.Texts)
}

// dropExcess drops the items that were asked for longest ago, and returns their IDs.
func (h *Host) dropExcess() (ids []int) {
	for len(h.held) > maxHeld || len(h.held) > 0 && h.held[0].round < h.round-keptRounds {
		ids = append(ids, h.held[0].id)
		h.held = slices.Delete(h.held, 0, 1)
	}
	return ids
}

func (h *Host) sendSignal(o *outputs, name string) (*wire.Signal, error) {
	pane, err := o.find("signal", name, hasSignal)
	if err != nil {
		return nil, err
	}
	c, _ := pane.Signal()
	c.Name, c.Unit = name, pane.Unit
	id, isNew := h.hold(item{samples: c.Samples})
	return encodeSignal(id, c, isNew), nil
}

func (h *Host) sendSpectra(o *outputs, name string) (*wire.Spectra, error) {
	pane, err := o.find("spectra", name, hasSpectra)
	if err != nil {
		return nil, err
	}
	s := pane.Spectra
	if int64(s.Columns)*int64(s.Bins) > wire.MaxNumbers() {
		return nil, fmt.Errorf("%s is too large to send: it has %d spectra of %d values", name, s.Columns, s.Bins)
	}
	id, isNew := h.hold(item{spectra: s})
	if !isNew {
		return &wire.Spectra{ID: id, Name: name}, nil
	}
	return encodeSpectra(id, name, s), nil
}

func (h *Host) sendTable(o *outputs, name string) (*wire.Table, error) {
	t, err := o.table(name)
	if err != nil {
		return nil, err
	}
	id, isNew := h.hold(item{table: t})
	if !isNew {
		t = nil
	}
	return encodeTable(id, name, t), nil
}

// Resolve fills in the signals and spectra that a result gives only by their IDs.
func (h *Host) Resolve(r *wire.Result) error {
	find := func(id int) item {
		if id >= 1 && id <= len(h.channels) {
			return item{samples: h.channels[id-1].Samples}
		}
		if i := slices.IndexFunc(h.held, func(held *item) bool { return held.id == id }); i >= 0 {
			return *h.held[i]
		}
		return item{}
	}
	for i, s := range r.Signals {
		if s.ID == 0 || s.Samples != nil {
			continue
		}
		samples := find(s.ID).samples
		if samples == nil {
			return fmt.Errorf("the signal %q has the id %d, under which no samples were sent", s.Name, s.ID)
		}
		r.Signals[i].Samples = wire.Numbers(samples)
	}
	for i, s := range r.Spectra {
		if s.ID == 0 || s.Power != nil {
			continue
		}
		if r.Spectra[i].Known = find(s.ID).spectra; r.Spectra[i].Known == nil {
			return fmt.Errorf("the spectra %q have the id %d, under which none were sent", s.Name, s.ID)
		}
	}
	return nil
}
