// Package learn is the tab that lists the lessons or, during one, shows its step.
// A lesson's case is the workspace's scratch case, so the user's own work waits aside.
package learn

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/inspector"
)

const title = "Learn"

type tab struct {
	host   *panel.Host
	course *course
	// holder is empty until update fills it with the list or with page.
	holder *fyne.Container
	page   *page
	// inspector is lent to each page in turn.
	inspector *inspector.Parts
}

// Add is the panel.
func Add(h *panel.Host) { newTab(h) }

func newTab(h *panel.Host) *tab {
	t := &tab{host: h, holder: container.NewStack(), inspector: inspector.NewParts(h.Window)}
	t.inspector.Details.Importance = widget.MediumImportance
	t.course = newCourse(h, t.clear)
	h.AddTab(panel.Tab{Title: title, Content: t.holder, Update: t.update, CursorMoved: t.cursorMoved})
	h.Inspection.Watch(inspection.Watcher{
		Watching: func() bool { return h.TabInView(title) && t.page != nil && t.page.wantsInspection() },
		Topic:    func() string { return t.page.topic() },
		Show: func(content inspection.Content) {
			t.inspector.Show(content)
			h.RelayoutTab()
		},
	})
	return t
}

// clear has the tab built again at the next update.
func (t *tab) clear() {
	t.page = nil
	t.holder.Objects = nil
	t.host.Inspection.Restart()
}

func (t *tab) update() {
	switch {
	case len(t.holder.Objects) > 0:
	case t.course.lesson == nil:
		kit.Fill(t.holder, t.lessonList())
	default:
		t.inspector.Show(inspection.Content{})
		t.page = newPage(t.host, t.course, t.inspector)
		kit.Fill(t.holder, t.page.Container)
	}
	if t.page != nil {
		t.page.update()
	}
}

func (t *tab) cursorMoved() {
	if t.page != nil {
		t.page.showChecks()
	}
}

func (t *tab) lessonList() fyne.CanvasObject {
	const hint = "Your own work waits while you follow a lesson, and comes back when you leave it."
	h := t.host
	rows := []fyne.CanvasObject{kit.Quiet(kit.Paragraph(hint))}
	for i, l := range t.course.lessons() {
		rows = append(rows, t.card(i, l))
	}
	files := container.NewGridWithColumns(2,
		kit.NewPushButton("Open a lesson…", h.Actions.Runner(action.OpenLesson)),
		h.MenuButton("Save a copy…", func() []action.Action { return t.course.copyActions("") }))
	return kit.Flush(kit.Scrolling(rows...), kit.Edges{Bottom: footer(files)})
}

// card shows a lesson in the list: its title, progress and summary on a button that starts it.
func (t *tab) card(i int, l *lesson.Lesson) fyne.CanvasObject {
	note := kit.Quiet(widget.NewLabel(""))
	switch done := t.course.stepsDone(l); {
	case done == len(l.Steps):
		note.Text = "done"
		note.Importance = widget.SuccessImportance
	case done > 0:
		note.Text = fmt.Sprintf("%d of %d", done, len(l.Steps))
	case l.Minutes > 0:
		note.Text = fmt.Sprintf("%d min", l.Minutes)
	}
	start := kit.NewPushButton("", t.host.Actions.Guard(func() { t.course.start(l) }))
	heading := kit.Row(nil, kit.Bold(kit.Line(lessonName(i, l))), note)
	return container.NewStack(start, kit.CloseLines(heading, kit.Small(kit.Paragraph(l.Summary))))
}

// footer leaves a tab's margins around what stays in view below the part that scrolls.
func footer(o fyne.CanvasObject) fyne.CanvasObject { return kit.Margins(2, 2, 0, 8, o) }

func lessonName(i int, l *lesson.Lesson) string {
	return fmt.Sprintf("%d. %s", i+1, shortened(l.Title, 60))
}

func shortened(text string, maxLetters int) string {
	if letters := []rune(text); len(letters) > maxLetters {
		return string(letters[:maxLetters-1]) + "…"
	}
	return text
}
