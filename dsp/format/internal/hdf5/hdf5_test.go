package hdf5

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const script = "testdata/write.py"

// describe is the twin of the function of that name in testdata/write.py.
func describe(v Values) string {
	v = v.Flatten()
	var items []string
	var err error
	switch v.Type.Class {
	case Compound:
		for _, field := range v.Type.Fields {
			values, err := v.Field(field)
			if err != nil {
				return err.Error()
			}
			items = append(items, field.Name+" "+describe(values))
		}
		return "{" + strings.Join(items, ", ") + "}"
	case Number:
		numbers := v.Numbers()
		for i, x := range numbers {
			if math.IsNaN(x) {
				numbers[i] = -12345
			}
		}
		items = []string{fmt.Sprint(crc32.ChecksumIEEE(readertest.Pack(binary.LittleEndian, numbers)))}
	case Text:
		items, err = v.Texts()
	case Reference:
		for i := range v.Count() {
			at, ok := v.Reference(i)
			items = append(items, map[bool]string{true: fmt.Sprint(at), false: "null"}[ok])
		}
	case Sequence:
		for i := 0; i < v.Count() && err == nil; i++ {
			var list Values
			list, err = v.Sequence(i)
			items = append(items, describe(list))
		}
	}
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(v.Shape, " ", strings.Join(items, "|"))
}

// listing describes an object and all below it, with a line for each error.
func listing(f *File, at Address, path string) (lines []string) {
	o, err := f.Object(at)
	if err != nil || len(path) > 1000 {
		return []string{fmt.Sprint(path, " ", err)}
	}
	attributes, err := o.Attributes()
	for _, a := range attributes {
		lines = append(lines, path+"@"+a.Name+" "+describe(a.Values))
	}
	if o.IsDataset() {
		content, failure := read(o)
		if err = cmp.Or(err, failure, content.Damage); failure == nil {
			lines = append(lines, path+" "+describe(content.Values))
		}
	}
	links, failure := o.Links()
	for _, link := range links {
		if link.Kind == Hard {
			lines = append(lines, listing(f, link.Address, path+"/"+link.Name)...)
		} else {
			lines = append(lines, path+"/"+link.Name+map[LinkKind]string{Soft: " SoftLink", External: " ExternalLink"}[link.Kind])
		}
	}
	if err = cmp.Or(err, failure); err != nil {
		lines = append(lines, path+" "+err.Error())
	}
	return lines
}

func read(o *Object) (Content, error) {
	dataset, err := o.Dataset()
	if err != nil {
		return Content{}, err
	}
	return dataset.Read()
}

func TestReadsWhatH5pyReads(t *testing.T) {
	files := readertest.Written(t, script)
	var all []byte
	for name, data := range files {
		base, isFile := strings.CutSuffix(name, ".h5")
		if !isFile {
			continue
		}
		all = append(all, data...)
		f, err := Open(t.Context(), data)
		if err != nil || f.MissingBytes != 0 {
			t.Fatalf("%s: %v, %d bytes missing", name, err, f.MissingBytes)
		}
		got, want := listing(f, f.Root, ""), strings.Split(string(files[base+".txt"]), "\n")
		for i := range min(len(got), len(want)) {
			if got[i] != want[i] {
				t.Errorf("%s, line %d:\n got %.300s\nwant %.300s", name, i+1, got[i], want[i])
				break
			}
		}
		if len(got) != len(want) || len(want) < 20 {
			t.Errorf("%s: %d lines, want %d", name, len(got), len(want))
		}
	}
	for structure := range strings.FieldsSeq("TREE SNOD HEAP GCOL OHDR OCHK BTHD BTIN BTLF FRHP FHIB FHDB FAHD FADB EAHD EAIB EASB EADB") {
		if !bytes.Contains(all, []byte(structure)) {
			t.Errorf("no file has a structure %s", structure)
		}
	}
}

// readMember reads a dataset in the root group.
func readMember(ctx context.Context, data []byte, name string) (Content, error) {
	f, err := Open(ctx, data)
	if err != nil {
		return Content{}, err
	}
	root, err := f.Object(f.Root)
	if err != nil {
		return Content{}, err
	}
	links, err := root.Links()
	i := slices.IndexFunc(links, func(l Link) bool { return l.Name == name })
	if i < 0 {
		return Content{}, fmt.Errorf("no member %s: %w", name, err)
	}
	o, err := f.Object(links[i].Address)
	if err != nil {
		return Content{}, err
	}
	return read(o)
}

func TestBadFiles(t *testing.T) {
	files := readertest.Written(t, script, "seeds")
	old, latest := files["ramp earliest.h5"], files["ramp latest.h5"]
	flipped := func(data, near []byte, offset int) []byte {
		data = slices.Clone(data)
		data[bytes.Index(data, near)+offset] ^= 1
		return data
	}
	value := func(x float64) []byte { return readertest.Pack(binary.LittleEndian, x) }

	t.Run("a feature that is not read is named", func(t *testing.T) {
		for _, name := range []string{"scale-offset", "N-bit", "Blosc", "external files", "virtual storage"} {
			if _, err := readMember(t.Context(), files["unsupported.h5"], name); err == nil || !strings.Contains(err.Error(), name+",") {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
	t.Run("damage costs only its own values", func(t *testing.T) {
		for _, c := range []struct {
			data             []byte
			name, cause      string
			fromLost, toLost int
		}{
			{flipped(latest, value(150), 0), "chunked", "has a wrong checksum", 100, 200},
			{old[:bytes.Index(old, value(1250))+3], "contiguous", "beyond the file's end", 250, 400},
			{old[:bytes.Index(old, value(250))+1], "chunked", "beyond the file's end", 200, 400},
		} {
			content, err := readMember(t.Context(), c.data, c.name)
			if err != nil || content.Damage == nil || !strings.Contains(content.Damage.Error(), c.cause) {
				t.Fatalf("%s: %v, %v", c.name, err, content.Damage)
			}
			for i, x := range content.Numbers() {
				if lost := i >= c.fromLost && i < c.toLost; lost != math.IsNaN(x) || !lost && int(x)%1000 != i {
					t.Fatalf("%s: value %d is %v", c.name, i, x)
				}
			}
		}
	})
	t.Run("a damaged structure is named with its place", func(t *testing.T) {
		for structure, name := range map[string]string{"OHDR": "object header", "FADB": "block of a chunk index"} {
			want := fmt.Sprintf("the %s at byte %d has a wrong checksum", name, bytes.Index(latest, []byte(structure)))
			if _, err := readMember(t.Context(), flipped(latest, []byte(structure), 9), "chunked"); err == nil || err.Error() != want {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	})
	t.Run("a stated size takes no memory", func(t *testing.T) {
		shape := readertest.Pack(binary.LittleEndian, int64(400), int64(400))
		huge := bytes.Replace(old, shape, readertest.Pack(binary.LittleEndian, int64(1<<40), int64(1<<40)), 1)
		if _, err := readMember(t.Context(), huge, "chunked"); !errors.Is(err, source.ErrTooLarge) {
			t.Error(err)
		}
	})
	t.Run("a tree that contains itself ends", func(t *testing.T) {
		data, node := slices.Clone(old), bytes.Index(old, []byte("TREE"))
		data[node+5] = 1
		binary.LittleEndian.PutUint64(data[node+32:], uint64(node))
		if _, err := readMember(t.Context(), data, "chunked"); err == nil || !strings.Contains(err.Error(), "impossible level") {
			t.Error(err)
		}
	})
	t.Run("shuffling goes by the filter's own element size", func(t *testing.T) {
		const version2, oneFilter = 2, 1
		message := readertest.Pack(binary.LittleEndian, []byte{version2, oneFilter}, []uint16{filterShuffle, 0, 1}, 2)
		p, err := parsePipeline(&decoder{data: message})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.undo([]byte("acegbdfh"), 0, 8, 4); string(got) != "abcdefgh" {
			t.Errorf("%q, %v", got, err)
		}
	})
	t.Run("cancelling", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := readMember(ctx, old, "chunked"); !IsFatal(err) {
			t.Error(err)
		}
	})
}

func FuzzFile(f *testing.F) {
	for _, data := range readertest.Written(f, script, "seeds") {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := newFile(t.Context(), data)
		file.ignoreChecksums = true
		file.budget, file.allowance.Limit = 1<<20, 1<<20
		if file.readSuperblock() == nil {
			listing(file, file.Root, "")
		}
	})
}
