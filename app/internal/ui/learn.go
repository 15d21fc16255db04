package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/lesson"
)

// learnTab lists the lessons or, during one, shows its step.
type learnTab struct {
	viewer    *viewer
	holder    *fyne.Container
	inspector *inspector
	// page is nil while the list is shown.
	page *stepPage
}

func (v *viewer) newLearnTab() *learnTab {
	t := &learnTab{viewer: v, holder: container.NewStack(), inspector: v.newInspector()}
	t.inspector.details.Importance = widget.MediumImportance
	return t
}

// arrangeFor empties the inspector and sets it to a step's chart, which comes
// first, next to the sliders.
func (n *inspector) arrangeFor(step *lesson.Step) {
	n.show("", "", nil, nil, "")
	if n.topic = step.Chart; step.Chart == lesson.Details {
		n.topic, n.Objects = whyTopic, []fyne.CanvasObject{n.details}
	} else {
		n.Objects = []fyne.CanvasObject{n.frame, n.lead, n.lines.Container}
	}
}

func (t *learnTab) object() fyne.CanvasObject { return t.holder }

// forget has the tab built again when it is next updated.
func (t *learnTab) forget() {
	t.page, t.holder.Objects = nil, nil
	t.viewer.forgetInspection()
}

func (t *learnTab) update() {
	k := &t.viewer.course
	switch {
	case len(t.holder.Objects) > 0:
	case k.lesson == nil:
		fill(t.holder, t.list())
	default:
		t.inspector.arrangeFor(k.step())
		t.page = t.viewer.newStepPage(t.inspector)
		fill(t.holder, t.page.Container)
	}
	if t.page != nil {
		t.page.update()
	}
}

func (t *learnTab) showCursor() {
	if t.page != nil {
		t.page.showChecks()
	}
}

// hasChart reports whether the tab has a use for its inspector.
func (t *learnTab) hasChart() bool { return t.page != nil && t.page.scored && t.page.step.Chart != "" }

func lessonName(i int, l *lesson.Lesson) string {
	return fmt.Sprintf("%d. %s", i+1, shortened(l.Title, 60))
}

func shortened(text string, letters int) string {
	if runes := []rune(text); len(runes) > letters {
		return string(runes[:letters-1]) + "…"
	}
	return text
}

func (t *learnTab) list() fyne.CanvasObject {
	v := t.viewer
	rows := []fyne.CanvasObject{quiet(paragraph("Your own work waits while you follow a lesson, and comes back when you leave it."))}
	var copies []*fyne.MenuItem
	for i, l := range v.lessons() {
		rows = append(rows, t.card(i, l))
		copies = append(copies, v.item(lessonName(i, l), func() { v.copyLesson(l) }))
	}
	files := container.NewGridWithColumns(2,
		widget.NewButton("Open a lesson…", v.onCase(v.chooseLesson)), v.menuButton("Save a copy…", func() []*fyne.MenuItem { return copies }))
	return flush(nil, inset(files), nil, scrolling(rows...))
}

// card is a lesson in the list: a button under its title and summary.
func (t *learnTab) card(i int, l *lesson.Lesson) fyne.CanvasObject {
	v, done := t.viewer, 0
	for _, step := range l.Steps {
		if v.course.done[step] {
			done++
		}
	}
	note := quiet(widget.NewLabel(""))
	switch {
	case done == len(l.Steps):
		note.Text, note.Importance = "done", widget.SuccessImportance
	case done > 0:
		note.Text = fmt.Sprintf("%d of %d", done, len(l.Steps))
	case l.Minutes > 0:
		note.Text = fmt.Sprintf("%d min", l.Minutes)
	}
	summary := paragraph(l.Summary)
	summary.SizeName = theme.SizeNameCaptionText
	return container.NewStack(widget.NewButton("", v.onCase(func() { v.startLesson(l) })), closeLines(row(nil, bold(line(lessonName(i, l))), note), summary))
}
