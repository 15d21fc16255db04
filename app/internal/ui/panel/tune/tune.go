// Package tune is the tab with the method's sliders, its presets and the pin, and
// under them the score and the inspection. Its actions also choose the method.
package tune

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/scorecard"
	"github.com/roscope/roscope/app/internal/workspace"
)

type tab struct {
	host      *panel.Host
	workspace *workspace.Workspace
	presets   *presets

	presetButton, pinButton *kit.PushButton
	pinned                  *widget.Label
	// sliders are those of method, and stand in holder.
	method  *method.Method
	sliders *kit.Sliders
	holder  *fyne.Container
	score   *scorecard.Card
	topic   *topicView
	// chooser stands in for the controls while the recording is shown.
	controls *container.Scroll
	chooser  *chooser
}

// Add is the panel.
func Add(h *panel.Host) {
	t := &tab{
		host:      h,
		workspace: h.Workspace,
		presets:   newPresets(h),
		pinButton: kit.NewPushButton("", h.Actions.Guard(h.Workspace.TogglePin)),
		pinned:    kit.Quiet(kit.Paragraph("")),
		holder:    container.NewStack(),
		score:     scorecard.New(h),
		topic:     newTopicView(h),
	}
	t.presetButton = h.MenuButton("", t.presetActions)
	t.presetButton.Alignment = widget.ButtonAlignLeading
	buttons := kit.Row(nil, t.presetButton, kit.Sized(84, 0, t.pinButton))
	t.controls = kit.Scrolling(buttons, t.holder, t.pinned, t.score.Container, kit.Rule(), t.topic.Container)
	t.chooser = newChooser(h)
	content := container.NewStack(t.controls, t.chooser.Scroll)
	h.AddTab(panel.Tab{Title: panel.TuneTab, Content: content, Update: t.update})

	h.Actions.Add(action.MethodChoose, t.methodActions)
	h.Actions.Add(action.MethodTune, t.tuningActions)
	h.Actions.Add(action.EditCopy, func() []action.Action {
		copyCommand := t.copyCommandAction()
		copyCommand.Key = action.CtrlShift(fyne.KeyC)
		return []action.Action{copyCommand}
	})
}

func (t *tab) update() {
	c := t.workspace.Case()
	kit.SetVisible(t.controls, !c.ShowRecording)
	kit.SetVisible(t.chooser.Scroll, c.ShowRecording)
	if c.ShowRecording {
		t.chooser.update(c)
		return
	}
	setting := t.workspace.Setting()
	if t.method != setting.Method {
		t.method = setting.Method
		t.sliders = t.host.NewSliders(t.method.Params, t.workspace.SetParam, t.workspace.EndDrag)
		kit.Fill(t.holder, t.sliders.Container)
	}
	t.sliders.SetValues(setting.Values)
	t.sliders.SetUnused(t.workspace.Unused(t.method))
	kit.SetButtonText(t.presetButton, " "+t.presets.nameOf(setting))

	pin, pinned := t.workspace.Pin()
	kit.SetVisible(t.pinned, pinned)
	if pinned {
		kit.SetButtonText(t.pinButton, "Unpin A")
		description := "A is " + pin.Describe()
		if t.workspace.IsEarlierVersion(pin.Method) {
			description += " It keeps the file as it was when pinned."
		}
		kit.SetText(t.pinned, description)
	} else {
		kit.SetButtonText(t.pinButton, "Pin as A")
	}
	t.score.Update()
	kit.SetVisible(t.topic.Container, t.workspace.Outcome().Complete())
}

// methodActions lists the methods, each with the channels that the case lacks for it.
func (t *tab) methodActions() []action.Action {
	c := t.workspace.Case()
	input := c.Input()
	var actions []action.Action
	for _, m := range c.Methods() {
		label := m.Title
		if lacking := lacks(m, input); lacking != "" {
			label += "  (lacks " + lacking + ")"
		}
		shown := m.Is(c.Method) && !c.ShowRecording
		actions = append(actions, action.Action{Label: label, Checked: shown, Run: func() { t.workspace.SetMethod(m) }})
	}
	return actions
}

func (t *tab) tuningActions() []action.Action {
	w := t.workspace
	_, pinned := w.Pin()
	actions := []action.Action{
		action.Submenu("Presets", t.presetActions()),
		{Label: "Pin the result as A", Key: action.Plain("A"), Checked: pinned, Run: w.TogglePin},
		{Label: "Swap with A", Key: action.Plain("X"), Disabled: !pinned, Run: w.SwapPin},
	}
	for _, rival := range w.Rivals() {
		actions = append(actions, action.Action{Label: "Compare with " + rival.Name, Run: func() { w.CompareWith(rival) }})
	}
	return actions
}

func (t *tab) presetActions() []action.Action {
	return append(t.presets.actions(), t.copyCommandAction())
}

func (t *tab) copyCommandAction() action.Action {
	return action.Action{ID: action.CopyCommand, Label: "Copy as command", Run: func() {
		command, caveat := t.workspace.Command()
		t.host.Copy(command)
		t.host.Announce("Copied: " + command)
		if caveat != "" {
			t.host.Tell("Copied the nearest command", command+"\n\n"+caveat)
		}
	}}
}
