package inspection

import (
	"context"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// The IDs of the topics that are not a method's charts.
const (
	Why     = "why"
	Summary = "summary"
)

// Topic is something that can be inspected of a result.
type Topic struct {
	ID, Title string
	atCursor  bool
}

func topicsOf(result *method.Result) []Topic {
	var topics []Topic
	if result.Explain != nil {
		topics = append(topics, Topic{ID: Why, Title: "Why, at the cursor", atCursor: true})
	}
	for _, chart := range result.Charts {
		topics = append(topics, Topic{ID: chart.ID, Title: chart.Title, atCursor: chart.AtCursor})
	}
	return append(topics, Topic{ID: Summary, Title: "Summary"})
}

// Content is what a topic shows. Any part may be empty.
type Content struct {
	TopicID, Title string
	// Text is the chief sentence. Err, if not nil, stands in its place.
	Text     string
	Err      error
	Chart    *figure.Chart
	Tests    []method.Test
	Measures []method.Measure
	Details  string
	// FromSec to ToSec is the stretch of signal that an explanation sums up.
	FromSec, ToSec float64
}

// answer works out the content, and returns the time that it is of.
func (q question) answer(ctx context.Context) (content Content, sec float64) {
	if q.topic.ID == Why {
		explanation := q.result.Explain(q.sec)
		return explained(explanation, q.base), explanation.TimeSec
	}
	content = Content{TopicID: q.topic.ID, Title: q.topic.Title}
	i := slices.IndexFunc(q.result.Charts, func(c method.Chart) bool { return c.ID == q.topic.ID })
	if i < 0 {
		content.Measures = q.result.Measures
		return content, q.sec
	}
	chart, err := q.result.Charts[i].Make(ctx, q.sec)
	if err != nil {
		content.Err = err
		return content, q.sec
	}
	content.Text = q.result.Charts[i].Caption
	content.Chart = &chart
	if q.result.Detection == nil { // such a method has no score, so its measures are its answer
		content.Measures = q.result.Measures
	}
	return content, q.sec
}

func explained(e method.Explanation, base figure.Timebase) Content {
	var details []string
	for _, section := range e.Sections {
		details = append(details, strings.ToUpper(section.Title)+"\n"+strings.Join(section.Lines, "\n"))
	}
	return Content{
		TopicID: Why,
		Title:   "Why, at " + base.Format(e.TimeSec, 0),
		Text:    e.Sentence,
		Chart:   e.Chart,
		Tests:   e.Tests,
		Details: strings.Join(details, "\n\n"),
		FromSec: e.FromSec,
		ToSec:   e.ToSec,
	}
}
