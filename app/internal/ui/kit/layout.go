package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Row gives the middle all the width that the two ends leave. Any of them may be nil.
func Row(left, middle, right fyne.CanvasObject) *fyne.Container {
	if middle == nil {
		return container.NewBorder(nil, nil, left, right)
	}
	return container.NewBorder(nil, nil, left, right, middle)
}

// Scrolling returns the body of a tab: a column that may be longer than the window.
func Scrolling(objects ...fyne.CanvasObject) *container.Scroll {
	return container.NewVScroll(Margins(4, 4, 0, 8, container.NewVBox(objects...)))
}

// Margins leaves room around an object.
func Margins(top, bottom, left, right float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(top, bottom, left, right), o)
}

// Rule returns a thin dividing line.
func Rule() fyne.CanvasObject { return widget.NewSeparator() }

// Gap returns empty room.
func Gap(width, height float32) fyne.CanvasObject { return Sized(width, height, container.NewStack()) }

// Fill replaces what a container holds.
func Fill(c *fyne.Container, objects ...fyne.CanvasObject) {
	c.Objects = objects
	c.Refresh()
}

// Form lays out labels beside their controls.
type Form struct{ *fyne.Container }

// NewForm returns an empty form.
func NewForm() Form { return Form{container.New(layout.NewFormLayout())} }

// AddRow adds a control with its label.
func (f Form) AddRow(label string, control fyne.CanvasObject) {
	f.Objects = append(f.Objects, widget.NewLabel(label), control)
}

// CloseLines stacks labels so that their padding overlaps.
func CloseLines(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(closeLayout{}, objects...)
}

type closeLayout struct{}

func (closeLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var y float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		// Twice, because a wrapping label knows its height only once it has its width.
		o.Resize(fyne.NewSize(size.Width, o.MinSize().Height))
		o.Resize(fyne.NewSize(size.Width, o.MinSize().Height))
		o.Move(fyne.NewPos(0, y))
		y += o.Size().Height - theme.InnerPadding()
	}
}

func (closeLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var size fyne.Size
	overlap := theme.InnerPadding()
	for _, o := range objects {
		if least := o.MinSize(); o.Visible() {
			size.Width = max(size.Width, least.Width)
			size.Height = max(size.Height, overlap) + least.Height - overlap
		}
	}
	return size
}

// Sized gives an object at least a size, in units that grow in presentation mode.
func Sized(width, height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(SizedLayout{Width: width, Height: height}, o)
}

// SizedLayout is the layout of Sized.
type SizedLayout fyne.Size

// Layout implements fyne.Layout.
func (SizedLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// MinSize implements fyne.Layout.
func (l SizedLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(l.Width*scale(), l.Height*scale()).Max(objects[0].MinSize())
}

// Edges are what stands around the middle of a Flush container. Each may be nil.
type Edges struct{ Top, Bottom, Right fyne.CanvasObject }

// Flush lays out without the theme's gaps: the edges keep their size, and the middle takes the rest.
func Flush(middle fyne.CanvasObject, edges Edges) *fyne.Container {
	c := container.New(flushLayout{edges, middle}, middle)
	for _, o := range []fyne.CanvasObject{edges.Top, edges.Bottom, edges.Right} {
		if o != nil {
			c.Objects = append(c.Objects, o)
		}
	}
	return c
}

type flushLayout struct {
	Edges
	middle fyne.CanvasObject
}

func leastSize(o fyne.CanvasObject) fyne.Size {
	if o == nil || !o.Visible() {
		return fyne.Size{}
	}
	return o.MinSize()
}

func (l flushLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// Whole units keep the panes' pixels on the screen's.
	roundUp := func(v float32) float32 { return float32(int(v + 0.99)) }
	top := roundUp(leastSize(l.Top).Height)
	bottom := roundUp(leastSize(l.Bottom).Height)
	right := roundUp(leastSize(l.Right).Width)
	place := func(o fyne.CanvasObject, x, y, width, height float32) {
		if o != nil {
			o.Move(fyne.NewPos(x, y))
			o.Resize(fyne.NewSize(width, height))
		}
	}
	place(l.Top, 0, 0, size.Width-right, top)
	place(l.Bottom, 0, size.Height-bottom, size.Width-right, bottom)
	place(l.Right, size.Width-right, 0, right, size.Height)
	place(l.middle, 0, top, size.Width-right, size.Height-top-bottom)
}

func (l flushLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	top, middle, bottom := leastSize(l.Top), leastSize(l.middle), leastSize(l.Bottom)
	right := leastSize(l.Right)
	width := max(top.Width, middle.Width, bottom.Width) + right.Width
	return fyne.NewSize(width, max(top.Height+middle.Height+bottom.Height, right.Height))
}

// Relayout lays out all under an object again, and redraws only what moves.
// Fyne does this by itself, but of two containers whose content changes size in
// one frame it can miss the outer one.
func Relayout(o fyne.CanvasObject) {
	switch o := o.(type) {
	case *container.AppTabs:
		if tab := o.Selected(); tab != nil {
			Relayout(tab.Content)
		}
	case *container.Scroll:
		o.Content.Resize(o.Content.MinSize().Max(o.Size()))
		Relayout(o.Content)
	case *fyne.Container:
		if !o.Visible() || o.Size().IsZero() {
			return
		}
		o.Layout.Layout(o.Objects, o.Size())
		for _, child := range o.Objects {
			Relayout(child)
		}
	}
}
