package numpy

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/roscope/roscope/dsp/format/internal/bundle"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// Write writes r as an .npz file that numpy.load reads without pickle. It is not
// compressed, so that any content can be read back.
func Write(w io.Writer, r *signal.Recording) error {
	date := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // as NumPy's, so that the same content gives the same bytes
	members := zip.NewWriter(w)
	for _, group := range bundle.Groups(r, prefixStyle) {
		for _, field := range group.Fields {
			name := prefixStyle.Path(group.Name, field.Name)
			member, err := members.CreateHeader(&zip.FileHeader{Name: name + extension, Method: zip.Store, Modified: date})
			if err == nil {
				err = writeArray(member, field)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return members.Close()
}

// writeArray writes an .npy file of version 1, with 64-bit floats or with texts that are padded to one length.
func writeArray(w io.Writer, field bundle.Field) error {
	descr, shape, width := "<f8", "()", 1
	if field.Kind == bundle.Numbers || field.Kind == bundle.Texts {
		shape = fmt.Sprintf("(%d,)", len(field.Numbers)+len(field.Texts))
	}
	if field.Kind == bundle.Text || field.Kind == bundle.Texts {
		for _, text := range field.Texts {
			width = max(width, utf8.RuneCountInString(text))
		}
		descr = fmt.Sprint("<U", width)
	}
	if 4*width*len(field.Texts) > source.MaxFileBytes/2 {
		return fmt.Errorf("%d texts, each padded to the longest one's %d characters, would take over 1 GiB", len(field.Texts), width)
	}
	// The values begin at a multiple of 64 bytes.
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", descr, shape)
	header += strings.Repeat(" ", -(len(header)+11)&63) + "\n"
	out := bufio.NewWriterSize(w, 64<<10) // it keeps the first error for Flush
	_, _ = out.Write(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(header))))
	_, _ = out.WriteString(header)
	for _, x := range field.Numbers {
		_, _ = out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), math.Float64bits(x)))
	}
	codes := make([]rune, width)
	for _, text := range field.Texts {
		clear(codes[copy(codes, []rune(text)):])
		_ = binary.Write(out, binary.LittleEndian, codes)
	}
	return out.Flush()
}
