package frame

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/ui/part/saving"
	"github.com/roscope/roscope/app/internal/workspace"
)

// A range of time is shown with a tenth of its length to either side, and at least minViewSec in all.
const minViewSec = 20

// Place is where a case is to be opened.
type Place struct {
	// FromSec to ToSec, on the case's clock, is brought into view and selected. They are equal for
	// a moment. If both are 0, the case opens where it would by itself.
	FromSec, ToSec float64
	// Method, if not nil, is shown in place of the case's. That does not put the study's figures out of date.
	Method *method.Method
}

// Open shows a case of an Input's Study in the main window, with the settings in force. If it is
// open already, it stays as it is; otherwise the user is first asked about any unsaved work.
// Saving it asks before those settings replace any that its file holds.
func (w *Window) Open(member study.Member, place Place) {
	h := w.Host
	if h.Asking() {
		w.Tell("The main window is waiting", "Answer its question first.")
		return
	}
	in, _ := w.Input() // a folder that cannot be listed has no cases
	i := slices.IndexFunc(in.Study, func(m study.Member) bool { return m.Name == member.Name })
	if i < 0 {
		w.Tell("Cannot open the case", member.Name+" has left the study.")
		return
	}
	h.Native.RequestFocus()
	if i == in.OpenMember() && (w.Folder == "" || h.Workspace.Unsaved() || w.tracker.HasOpened()) {
		w.showMethod(cmp.Or(place.Method, in.Setting().Method), in.Setting().Method)
		w.goTo(place)
		return
	}
	var pin *cases.Setting
	if in.FromViewer || w.Tab().Work.plan.Reads.Pin {
		pin = in.Pin()
	}
	var own atomic.Pointer[cases.Case]
	members, _ := in.StudySeeing(func(c *cases.Case) { own.Store(c.Clone()) }) // as for Input
	loading.Load(h, []string{member.Path}, loading.MemberReader(members[i]), func(loaded workspace.Loaded) {
		givePin(loaded.Case, pin)
		loaded.Overruled = basis.Overruled(own.Load(), loaded.Case, place.Method)
		saving.BeforeLeaving(h, func() {
			w.replace(loaded, place.Method)
			w.goTo(place)
		})
	})
}

// givePin pins a setting in a case, unless it is nil.
func givePin(c *cases.Case, pin *cases.Setting) {
	if pin == nil {
		return
	}
	if shown := c.Method; shown.Name != pin.Method.Name {
		c.UseMethod(pin.Method) // so that the case knows a user's file
		c.UseMethod(shown)
	}
	c.Pin = pin
}

// ShowOwnMethod turns the main window back to the study's method, if Open has had it show another.
func (w *Window) ShowOwnMethod() {
	if own := w.tracker.Now().Setting().Method; own != w.Host.Workspace.Case().Method {
		w.showMethod(own, own)
	}
}

// replace puts a case that nothing else refers to into the workspace, showing a method unless that is nil.
func (w *Window) replace(loaded workspace.Loaded, shown *method.Method) {
	c := loaded.Case
	own := c.Method
	if shown != nil && c.CanRun(shown) {
		c.ChooseMethod(shown)
	}
	c.ShowRecording = c.ShowRecording || !c.CanRun(c.Method)
	loaded.MethodChosen = true // so that the workspace keeps this very case
	w.tracker.Opening(c)
	w.noteShowing(c.Method, own)
	w.Host.Workspace.Open(loaded)
}

// showMethod turns the open case to a method. A case that has not been edited stays without changes to save.
func (w *Window) showMethod(shown, own *method.Method) {
	ws := w.Host.Workspace
	if !ws.Case().CanRun(shown) {
		return
	}
	if shown == ws.Case().Method || ws.Scratch() || ws.Unsaved() || ws.CanUndo() || ws.CanRedo() {
		w.noteShowing(shown, own)
		ws.SetMethod(shown)
		return
	}
	c := ws.CaseWithView()
	c.Method = own
	w.replace(workspace.Loaded{Case: c, Overruled: ws.Overruled()}, shown)
}

// noteShowing is called before the main window shows a method, which may be another than the study's own.
func (w *Window) noteShowing(shown, own *method.Method) {
	if own == w.Host.Workspace.Case().Method || own != w.tracker.Now().Setting().Method {
		w.watcher.scriptSaved = savedAt(own)
	}
	w.tracker.Showing(shown, own)
}

func (w *Window) goTo(place Place) {
	if place.FromSec == 0 && place.ToSec == 0 {
		return
	}
	lengthSec := place.ToSec - place.FromSec
	marginSec := max(lengthSec/10, (minViewSec-lengthSec)/2)
	w.Host.Timeline.Remember()
	w.Host.ShowView(cases.View{
		FromSec:   place.FromSec - marginSec,
		ToSec:     place.ToSec + marginSec,
		CursorSec: place.FromSec + lengthSec/2,
	})
	w.Host.Timeline.Select(place.FromSec, place.ToSec)
}
