package cases

// The oldest steps are forgotten beyond maxSteps, and beyond minSteps while all
// steps together hold more than maxEventsKept events, or more than
// maxSamplesKept samples of simulations and mixtures that have since been remade.
const (
	minSteps       = 10
	maxSteps       = 500
	maxEventsKept  = 2_000_000
	maxSamplesKept = 64_000_000
)

// History is undo and redo. It keeps cases, which never change once shared, and
// leaves the current one to its caller. The zero value is ready; it is not for
// concurrent use.
type History struct {
	past, future []step
	// openKey is that of the last step for as long as edits may join it.
	openKey string
}

// A step is one edit. Its case is the one that undoing or redoing it leads to.
type step struct {
	label string
	c     *Case
}

// Record notes that the case before has been edited, and forgets what could be redone. label
// says how, as in "Move event". Successive edits with the same key other than "" are one step
// until Seal is called.
func (h *History) Record(before *Case, label, key string) {
	if key != "" && key == h.openKey {
		return
	}
	h.past = append(h.past, step{label: label, c: before})
	h.future = nil
	h.openKey = key
	h.trim()
}

// trim forgets the oldest steps until the rest are within the limits.
func (h *History) trim() {
	events := 0
	for _, s := range h.past {
		events += len(s.c.Events)
	}
	tooLarge := func() bool { return events > maxEventsKept || h.remadeSamples() > maxSamplesKept }
	for len(h.past) > maxSteps || len(h.past) > minSteps && tooLarge() {
		events -= len(h.past[0].c.Events)
		h.past[0] = step{} // lets the garbage collector have its case
		h.past = h.past[1:]
	}
}

// remadeSamples counts the samples that each step has and the next has not.
func (h *History) remadeSamples() (n int) {
	for i := 1; i < len(h.past); i++ {
		older, newer := h.past[i-1].c.Channels, h.past[i].c.Channels
		for k, ch := range older[:min(len(older), len(newer))] {
			if len(ch.samples) > 0 && len(newer[k].samples) > 0 && &ch.samples[0] != &newer[k].samples[0] {
				n += len(ch.samples)
			}
		}
	}
	return n
}

// Seal ends the last step, as when a slider is let go.
func (h *History) Seal() { h.openKey = "" }

// Undo returns the case before the last step, and reports whether there is a
// step. What is not work stays as in current: the view, ShowTruth and Path.
func (h *History) Undo(current *Case) (*Case, bool) { return h.move(&h.past, &h.future, current) }

// Redo takes the last Undo back, and reports whether there is one to take back.
func (h *History) Redo(current *Case) (*Case, bool) { return h.move(&h.future, &h.past, current) }

// move takes the last step of one stack, and puts its reverse on the other.
func (h *History) move(from, to *[]step, current *Case) (*Case, bool) {
	h.Seal()
	if len(*from) == 0 {
		return current, false
	}
	last := (*from)[len(*from)-1]
	*from = (*from)[:len(*from)-1]
	*to = append(*to, step{label: last.label, c: current})
	c := *last.c
	c.View = current.View
	c.ShowTruth = current.ShowTruth
	c.Path = current.Path
	return &c, true
}

// Labels returns those of the steps that Undo and Redo would take, or "" for none.
func (h *History) Labels() (undo, redo string) {
	if len(h.past) > 0 {
		undo = h.past[len(h.past)-1].label
	}
	if len(h.future) > 0 {
		redo = h.future[len(h.future)-1].label
	}
	return undo, redo
}
