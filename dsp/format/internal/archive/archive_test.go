package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Writing to a buffer cannot fail, so the packers look at no error.

func gz(level int, text string) string {
	var packed strings.Builder
	w, _ := gzip.NewWriterLevel(&packed, level)
	fmt.Fprint(w, text)
	w.Close()
	return packed.String()
}

// zipOf packs files that each hold text.
func zipOf(header zip.FileHeader, text string, names ...string) string {
	var packed strings.Builder
	w := zip.NewWriter(&packed)
	for _, header.Name = range names {
		f, _ := w.CreateHeader(new(header))
		fmt.Fprint(f, text)
	}
	w.Close()
	return packed.String()
}

func tarWithLink() string {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	_ = w.WriteHeader(&tar.Header{Name: "d/", Typeflag: tar.TypeDir})
	_ = w.WriteHeader(&tar.Header{Name: "d/link", Typeflag: tar.TypeSymlink, Linkname: "a"})
	_ = w.WriteHeader(&tar.Header{Name: "d/a", Size: 1})
	fmt.Fprint(w, "x")
	w.Close()
	return packed.String()
}

// bzipped is "1,2\n" as bzip2 packs it.
var bzipped, _ = hex.DecodeString("425a68393141592653597453704900000158000010000430002000219a68334d173c5dc914e14241d14dc124")

var deflated, stored = zip.FileHeader{Method: zip.Deflate}, zip.FileHeader{}

const testLimit = 1 << 20

func unpacked(t *testing.T, name, data string) (listing string, warnings []string, err error) {
	t.Helper()
	folder, err := unpackWithin(t.Context(), &source.File{Name: name, Data: []byte(data)}, testLimit)
	if err != nil {
		return "", nil, err
	}
	total := 0
	for _, name := range folder.Names {
		file := folder.File(name)
		if !fs.ValidPath(name) || file.Dir == nil {
			t.Fatalf("%q is no path within the folder", name)
		}
		listing, total = listing+fmt.Sprintf("%s=%.20s;", name, file.Data), total+len(file.Data)
	}
	if total > testLimit {
		t.Fatalf("%d bytes are unpacked", total)
	}
	return listing, folder.Warnings, nil
}

func TestUnpack(t *testing.T) {
	rows := gz(gzip.NoCompression, "1,2\n3,456\n")
	halfNumber, _, _ := strings.Cut(rows, "56")
	three := zipOf(stored, "1\n23\n", "a", "b", "c")
	unindexed, _, _ := strings.Cut(zipOf(deflated, "x", "a", "b"), "PK\x01\x02")
	for name, c := range map[string]struct {
		data, want string
		warnings   []string
	}{
		"a.csv.GZ":     {rows, "a.csv=1,2\n3,456\n;", nil},
		"a.csv.bz2":    {string(bzipped), "a.csv=1,2\n;", nil},
		"two streams":  {gz(1, "a") + gz(1, "b"), "two streams=ab;", nil},
		"half number":  {halfNumber, "half number=1,2\n;", []string{"cut off"}},
		"checksum":     {strings.Replace(rows, "456", "457", 1), "checksum=1,2\n3,457\n;", []string{"values may be wrong"}},
		"trailer":      {gz(1, "a") + "and something else", "trailer=a;", []string{"what follows"}},
		"odd names":    {zipOf(deflated, "x", "../../up", `/d\e`, "caf\xe9", "d/e"), "up=x;d/e=x;café=x;d/e (4)=x;", nil},
		"zip in a zip": {zipOf(deflated, zipOf(stored, "x", "a"), "in.zip"), "in/a=x;", nil},
		"link":         {gz(1, tarWithLink()), "d/a=x;", []string{"d/link is left out"}},
		"no index":     {unindexed, "a=x;b=x;", []string{"no readable index"}},
		"cut in file":  {three[:strings.LastIndex(three, "3\n")], "a=1\n23\n;b=1\n23\n;c=1\n;", []string{"no readable index", "c: the packed data is cut off"}},
		"sum too large": {
			zipOf(deflated, strings.Repeat("x", testLimit*2/3), "a", "b"), "a=xxxxxxxxxxxxxxxxxxxx;", []string{"b is left out: it is too large"},
		},
	} {
		got, warnings, err := unpacked(t, name, c.data)
		if !Detect([]byte(c.data)) || err != nil || got != c.want || !slices.EqualFunc(warnings, c.warnings, strings.Contains) {
			t.Errorf("%s: %q with warnings %q and error %v, want %q and %q", name, got, warnings, err, c.want, c.warnings)
		}
	}
}

func TestUnpackRefuses(t *testing.T) {
	for want, data := range map[string]string{
		"1 MiB unpacked":   gz(9, strings.Repeat("x", testLimit+1)),
		"4 times over":     gz(1, gz(1, gz(1, gz(1, gz(1, "x"))))),
		"needs a password": zipOf(zip.FileHeader{Flags: zipEncrypted}, "x", "a"),
		"more than 20000":  zipOf(stored, "", slices.Repeat([]string{"a"}, maxMembers+1)...),
	} {
		if _, _, err := unpacked(t, "f", data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestDocumentsAndTextsAreNotArchives(t *testing.T) {
	workbook := zipOf(deflated, "<x/>", "[Content_Types].xml", "xl/workbook.xml")
	for _, data := range []string{workbook, workbook[:90], "BZh9,ECG,ABP\n1,2,3\n", strings.Repeat(" ", 256) + "mustard"} {
		if Detect([]byte(data)) {
			t.Errorf("%.30q is taken for an archive", data)
		}
	}
}

func FuzzUnpack(f *testing.F) {
	for _, seed := range []string{gz(0, "1,2\n"), string(bzipped), tarWithLink(), zipOf(stored, gz(1, "x"), "a", "d/b"), zipOf(deflated, "x", "a")[:50]} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		if listing, _, err := unpacked(t, "f", data); err == nil && listing == "" {
			t.Fatal("neither a file nor an error")
		}
	})
}
