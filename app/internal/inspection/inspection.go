// Package inspection follows one topic of a workspace's result as the cursor and
// the sliders move: why the result is as it is at the cursor, one of its charts,
// or its summary. The topic is worked out once, in the background, for all the
// views that show it, and not at all while none does.
package inspection

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Watcher is a view of the inspection.
type Watcher struct {
	// Watching reports whether the view can be seen. If it is nil, the view is
	// shown whatever others ask for, but asks for nothing itself.
	Watching func() bool
	// Topic, if not nil, gives a topic's ID that overrules the user's choice while this view is watching.
	Topic func() string
	// Show takes each new content. One that asks for nothing is also given the zero Content when the inspection stops.
	Show func(Content)
}

// Inspection belongs to the main thread of its workspace.
type Inspection struct {
	workspace *workspace.Workspace
	queue     *job.Queue
	watchers  []Watcher
	// watching tells of each watcher whether it was watching at the last Update.
	watching []bool
	chosen   string
	// asked is the question that the queue was last given, and shown the one on
	// show, with the time of its answer in place of the cursor's.
	asked, shown question
}

type question struct {
	result *method.Result
	topic  Topic
	// sec is 0 for a topic that does not depend on the cursor.
	sec  float64
	base figure.Timebase
}

// New returns an inspection of the topic Why, which works in that queue.
func New(w *workspace.Workspace, queue *job.Queue) *Inspection {
	return &Inspection{workspace: w, queue: queue, chosen: Why}
}

// Watch adds a view. Call Update whenever its Watching may have changed.
func (n *Inspection) Watch(w Watcher) {
	n.watchers = append(n.watchers, w)
	n.watching = append(n.watching, false)
}

// Topics returns what can be inspected of the present result. Summary is always among them.
func (n *Inspection) Topics() []Topic {
	if o := n.workspace.Outcome(); o.Complete() {
		return topicsOf(o.Result)
	}
	return topicsOf(&method.Result{})
}

// Current returns the ID of the topic that was last asked for, or "".
func (n *Inspection) Current() string { return n.asked.topic.ID }

// Choose sets the user's choice. A result that lacks that topic shows its first.
func (n *Inspection) Choose(id string) {
	n.chosen = id
	n.Update()
}

// Restart drops what is under way, and has the next Update work the topic out again.
func (n *Inspection) Restart() {
	n.queue.Stop()
	if n.asked == (question{}) {
		return
	}
	n.asked, n.shown = question{}, question{}
	for _, w := range n.watchers {
		if w.Watching == nil {
			w.Show(Content{})
		}
	}
}

// Update asks for the topic again if the result, the cursor or the watchers call for it. It is cheap otherwise.
func (n *Inspection) Update() {
	id, watched := n.pollWatchers()
	o := n.workspace.Outcome()
	if !watched || !o.Complete() {
		n.Restart()
		return
	}
	topics := topicsOf(o.Result)
	at := max(0, slices.IndexFunc(topics, func(t Topic) bool { return t.ID == id }))
	q := question{result: o.Result, topic: topics[at], base: o.Case.Timebase()}
	if q.topic.atCursor {
		q.sec = n.workspace.View().CursorSec
	}
	if q == n.asked {
		return
	}
	n.asked = q
	n.queue.Submit(func(ctx context.Context) func() {
		content, answerSec := q.answer(ctx)
		return func() { n.show(question{result: q.result, topic: q.topic, sec: answerSec, base: q.base}, content) }
	})
}

// pollWatchers returns the topic that is wanted, and reports whether anybody wants one.
func (n *Inspection) pollWatchers() (id string, watched bool) {
	id = n.chosen
	for i, w := range n.watchers {
		watching := w.Watching != nil && w.Watching()
		if watching != n.watching[i] {
			n.watching[i] = watching
			n.Restart()
		}
		if watching && w.Topic != nil {
			id = w.Topic()
		}
		watched = watched || watching
	}
	return id, watched
}

func (n *Inspection) show(answered question, content Content) {
	if answered == n.shown {
		return // the cursor has moved within one second
	}
	n.shown = answered
	for i, w := range n.watchers {
		if w.Watching == nil || n.watching[i] {
			w.Show(content)
		}
	}
}
