package sweepwindow

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// A criterionRow chooses what makes a setting the best: a figure to maximise, and one that has a least value.
type criterionRow struct {
	*fyne.Container
	highest, limited *kit.Choice
	least            *kit.Field
}

// newCriterionRow returns a row with the default criterion. It calls changed when the user has chosen another.
func newCriterionRow(w *kit.Window, changed func()) *criterionRow {
	const noLimit = "no other condition"
	var labels []string
	for _, f := range sweep.CriterionFigures() {
		labels = append(labels, f.Label)
	}
	r := &criterionRow{}
	r.least = w.NewLiveField("95", func(text string) {
		r.least.Display(text)
		changed()
	})
	limit := container.NewHBox(widget.NewLabel("at least"), kit.Sized(60, 0, r.least), widget.NewLabel("%"))
	limit.Hide()
	r.highest = w.NewChoice(labels, labels[0], func(int) { changed() })
	r.limited = w.NewChoice(append([]string{noLimit}, labels...), noLimit, func(i int) {
		kit.SetVisible(limit, i > 0)
		kit.Relayout(r.Container)
		changed()
	})
	r.Container = container.NewHBox(
		widget.NewLabel("The best has the highest"), kit.Sized(270, 0, r.highest),
		widget.NewLabel("with"), kit.Sized(270, 0, r.limited), limit)
	return r
}

func (r *criterionRow) read() (sweep.Criterion, error) {
	figures := sweep.CriterionFigures()
	criterion := sweep.Criterion{Figure: figures[r.highest.SelectedIndex()]}
	limited := r.limited.SelectedIndex() - 1
	if limited < 0 {
		return criterion, nil
	}
	least, err := sweep.ParseMinimum(figures[limited].Key + "=" + r.least.Text)
	criterion.AtLeast = []sweep.Minimum{least}
	return criterion, err
}

// shows reports whether the row reads as a criterion.
func (r *criterionRow) shows(c sweep.Criterion) bool {
	entered, err := r.read()
	sameMinimum := func(a, b sweep.Minimum) bool { return a.Figure.Is(b.Figure) && a.Percent == b.Percent }
	return err == nil && entered.Figure.Is(c.Figure) && slices.EqualFunc(entered.AtLeast, c.AtLeast, sameMinimum)
}
