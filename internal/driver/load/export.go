package load

import (
	"bufio"
	"errors"
	"fmt"
	"go/types"
	"io"
	"os"

	"golang.org/x/tools/go/gcexportdata"
)

// readExports reads the compiled packages that source imports directly. Each one adds to the
// packages that it mentions, so they are read in turn, and before any type-checking starts.
func (l *loader) readExports(nodes []*node) {
	for _, n := range nodes {
		if n.depth == exportData {
			close(n.done)
			continue
		}
		for _, id := range n.Imports {
			if imported := n.imports[id]; imported != nil && imported.depth == exportData {
				l.needExport(imported)
			}
		}
	}
}

// needExport reads a compiled package, unless that has been tried.
func (l *loader) needExport(n *node) {
	if n.types == nil && n.err == nil {
		n.types, n.err = l.readExport(n)
	}
}

func (l *loader) readExport(n *node) (*types.Package, error) {
	switch {
	case n.ImportPath == "unsafe":
		return types.Unsafe, nil
	case n.Export == "":
		return nil, n.listedError()
	}
	file, err := os.Open(n.Export)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := unwrapArchive(bufio.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("reading export data: %w", err)
	}
	pkg, err := gcexportdata.Read(data, l.fset, l.exported, n.path())
	if err != nil {
		return nil, fmt.Errorf("%w; nplusonelint may need to be rebuilt with this version of Go", err)
	}
	return pkg, nil
}

// unwrapArchive finds the export data, which before Go 1.28 comes inside the compiler's archive.
func unwrapArchive(r *bufio.Reader) (io.Reader, error) {
	const magic = "!<arch>\n"
	if head, _ := r.Peek(len(magic)); string(head) != magic {
		return r, nil
	}
	return gcexportdata.NewReader(r) //nolint:staticcheck // deprecated, but the only way to read an archive
}

// listedError gives the go command's reason why a package was not compiled.
func (l *listing) listedError() error {
	switch {
	case l.Error != nil:
		return l.Error
	case len(l.DepsErrors) > 0:
		return l.DepsErrors[0]
	}
	return errors.New("the go command did not compile it")
}
