package catalog

import (
	"go/types"
	"strings"
)

const (
	gophers5 = "github.com/graph-gophers/dataloader"
	gophers7 = "github.com/graph-gophers/dataloader/v7"
)

// Dataloader is graph-gophers/dataloader.
var Dataloader = &Library{
	Name:  "dataloader",
	Paths: []string{gophers5, gophers7},
	Entries: []Entry{
		{Role: Construct, Names: "NewBatchedLoader"},
		{Role: Thunk, Types: "Loader Interface", Names: "Load"},
		{Role: Gather, Types: "Loader Interface", Names: "LoadMany Prime"},
	},
	Remedies: Remedies{Read: "LoadMany"},
}

// Dataloadgen is vikstrous/dataloadgen, and the code that vektah/dataloaden generates, which has the same methods.
var Dataloadgen = &Library{
	Name:  "dataloadgen",
	Paths: []string{"github.com/vikstrous/dataloadgen"},
	Entries: []Entry{
		{Role: Construct, Names: "NewLoader NewMappedLoader"},
		{Role: Await, Types: "Loader", Names: "Load"},
		{Role: Thunk, Types: "Loader", Names: "LoadThunk"},
		{Role: Gather, Types: "Loader", Names: "LoadAll LoadAllThunk Prime"},
	},
	Recognize: recognizeDataloaden,
	Remedies:  Remedies{Read: "LoadAll"},
}

var dataloadenRoles = rolesByName(map[Role]string{Await: "Load", Thunk: "LoadThunk", Gather: "LoadAll LoadAllThunk Prime"})

func recognizeDataloaden(callee Callee) Role {
	sig := callee.Func.Signature()
	if sig.Recv() != nil {
		if role := dataloadenRoles[callee.Func.Name()]; role != None && IsGeneratedLoader(sig.Recv().Type()) {
			return role
		}
		return None
	}
	if name, ok := strings.CutPrefix(callee.Func.Name(), "New"); ok && sig.Results().Len() == 1 {
		if made := sig.Results().At(0).Type(); IsGeneratedLoader(made) && Named(made).Obj().Name() == name {
			return Construct
		}
	}
	return None
}

// IsGeneratedLoader reports whether dataloaden generated the type.
func IsGeneratedLoader(t types.Type) bool {
	return structField(t, "fetch") != nil && structField(t, "maxBatch") != nil && structField(t, "batch") != nil && structField(t, "wait") != nil
}
