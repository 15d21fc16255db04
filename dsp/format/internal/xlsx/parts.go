package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// checkParts refuses a workbook that is past a limit. excelize would allocate
// whatever size a part claims, and decode XML of any shape.
func checkParts(ctx context.Context, data []byte, limit int) error {
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	allowance, objects := source.Allowance{Limit: limit}, 0
	for _, part := range parts.File {
		elements, err := checkPart(ctx, part, &allowance)
		if err != nil {
			return fmt.Errorf("%s: %w", part.Name, err)
		}
		// A sheet is read row by row, and any other part whole.
		if !strings.HasPrefix(part.Name, "xl/worksheets/") && part.Name != "xl/calcChain.xml" {
			objects += elements
		}
	}
	const mostObjects, bytesPerObject = 4_000_000, 250
	if objects > mostObjects {
		return source.TooLarge("its texts and styles have more than %d million elements, which is the limit; save it as CSV", mostObjects/1_000_000)
	}
	return source.Afford(2*float64(allowance.Spent) + bytesPerObject*float64(objects))
}

func checkPart(ctx context.Context, part *zip.File, allowance *source.Allowance) (elements int, err error) {
	if err := allowance.Check(part.UncompressedSize64); err != nil {
		return 0, err
	}
	content, err := allowance.Unpack(ctx, func() (io.Reader, error) { return part.Open() })
	switch {
	case ctx.Err() != nil || errors.Is(err, source.ErrTooLarge):
		return 0, cmp.Or(ctx.Err(), err)
	case uint64(len(content)) != part.UncompressedSize64:
		return 0, errors.New("it is damaged, or not of the size that the workbook states")
	case path.Ext(part.Name) != ".xml" && path.Ext(part.Name) != ".rels":
		return 0, nil
	}
	return source.CheckXML(content)
}
