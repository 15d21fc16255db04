package view

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// DefaultWidthMM is the width of two columns of a journal.
const DefaultWidthMM = 180

const (
	minWidthMM, minHeightMM, maxSizeMM = 50, 20, 600
	// usualMaxHeightMM is what a figure of automatic height keeps to, unless it has very many panes.
	usualMaxHeightMM = 230
	pageMargin       = paint.PrintTextSize / 2
	headLineEm       = 1.5
)

// Check fails if the size is none that a figure can have.
func (o Options) Check() error {
	if o.WidthMM != 0 && !(o.WidthMM >= minWidthMM && o.WidthMM <= maxSizeMM) {
		return fmt.Errorf("the width must be from %d to %d mm, not %g", minWidthMM, maxSizeMM, o.WidthMM)
	}
	if o.HeightMM != 0 && !(o.HeightMM >= minHeightMM && o.HeightMM <= maxSizeMM) {
		return fmt.Errorf("the height must be from %d to %d mm, not %g", minHeightMM, maxSizeMM, o.HeightMM)
	}
	return nil
}

// Page is a view laid out as a figure of its own, on white: the title and the mark of data
// that are not recorded, the panes, and the names of the files.
type Page struct {
	view          View
	width, height float64
	// head has the lines of the title. The first is "" if the origin's mark leaves it no room.
	head, foot []string
	// layouts has that of the view and, for a pair, that of the one below.
	layouts []Layout
}

// NewPage lays a view out. It fails if its times are no range, or the size is unfit or too low for the panes.
func NewPage(v View) (Page, error) {
	if err := v.Check(); err != nil {
		return Page{}, err
	}
	p := paint.OnPaper(nil)
	page := Page{view: v, width: cmp.Or(v.WidthMM, DefaultWidthMM) * paint.PointsPerMM}
	room := page.width - 2*pageMargin
	page.head = p.Bold(figure.Ink).Wrap(v.Title, room)
	files := v.Files
	var headings int
	if v.Below != nil { // each heading has its case's mark
		files, headings = slices.Concat(files, v.Below.Files), 2
	} else if markWidth := p.OriginMarkWidth(v.Origin); markWidth > 0 {
		if len(page.head) == 0 || p.Bold(figure.Ink).Width(page.head[0]) > room-markWidth-p.Em {
			page.head = append([]string{""}, page.head...)
		}
	}
	if v.FileNames {
		page.foot = p.Small(figure.Muted).Wrap(strings.Join(files, ", "), room)
	}
	frame := 2*pageMargin + float64(len(page.head)+headings+len(page.foot))*headLineEm*p.Em
	height := cmp.Or(v.HeightMM, usualMaxHeightMM) * paint.PointsPerMM
	var err error
	if page.layouts, err = layOutAll(p, v, space{width: room, height: height - frame, fill: v.HeightMM != 0}); err != nil {
		return Page{}, err
	}
	page.height = frame
	for _, l := range page.layouts {
		page.height += l.Height()
	}
	if v.HeightMM != 0 && page.height > height+sheet.EdgeTolerance {
		leastMM := math.Ceil(page.height / paint.PointsPerMM)
		return Page{}, fmt.Errorf("a height of %g mm is too low for these panes: give %g mm or more, or fewer panes",
			v.HeightMM, leastMM)
	}
	return page, nil
}

// layOutAll lays out a view, and the one below it if there is one.
func layOutAll(p paint.Painter, v View, r space) ([]Layout, error) {
	if v.Below != nil {
		return layOutPair(p, v.withBelow(), r)
	}
	l, err := layOut(p, v, r)
	return []Layout{l}, err
}

// SizeMM returns the size of the page.
func (g Page) SizeMM() (width, height float64) {
	return g.width / paint.PointsPerMM, g.height / paint.PointsPerMM
}

// Write writes the page as a file.
func (g Page) Write(ctx context.Context, w io.Writer, format sheet.Format) error {
	return format.Write(w, g.view.Title, g.width, g.height, func(s *sheet.Sheet) error { return g.draw(ctx, s) })
}

// Image draws the page as large as fits a number of pixels each way. It fails only if ctx is cancelled.
func (g Page) Image(ctx context.Context, maxWidthPx, maxHeightPx int) (*image.RGBA, error) {
	pxPerPoint := min(float64(max(1, maxWidthPx))/g.width, float64(max(1, maxHeightPx))/g.height)
	widthPx, heightPx := max(1, int(g.width*pxPerPoint)), max(1, int(g.height*pxPerPoint))
	s, picture := sheet.NewImage(widthPx, heightPx, pxPerPoint, color.White)
	return picture, g.draw(ctx, s)
}

func (g Page) draw(ctx context.Context, s *sheet.Sheet) error {
	p := paint.OnPaper(s)
	lineHeight := headLineEm * p.Em
	y := pageMargin
	writeLines := func(face sheet.Type, lines []string) {
		for _, line := range lines {
			p.Text(face, sheet.At(pageMargin, y+lineHeight/2), sheet.Left, line)
			y += lineHeight
		}
	}
	mark := func(v *View) (width float64) {
		return p.OriginMark(v.Origin, sheet.At(g.width-pageMargin, y+lineHeight/2))
	}
	isPair := g.view.Below != nil
	if !isPair {
		mark(&g.view)
	}
	bold := p.Bold(figure.Ink)
	writeLines(bold, g.head)
	for i, l := range g.layouts {
		if v := [2]*View{&g.view, g.view.Below}[i]; isPair {
			writeLines(bold, []string{bold.Fit(v.Heading, g.width-2*pageMargin-mark(v)-p.Em)})
		}
		if err := l.Draw(ctx, p, sheet.At(pageMargin, y)); err != nil {
			return err
		}
		y += l.Height()
	}
	writeLines(p.Small(figure.Muted), g.foot)
	return nil
}
