package layersrefused

import (
	"database/sql"
	"errors"

	"github.com/jmoiron/sqlx"
)

func (s *store) owner(id int64) (o Owner, err error) {
	err = s.db.Get(&o, byID, id)
	return o, err
}

func unnamedInterface(s interface{ owner(int64) (Owner, error) }, dogs []Dog) {
	for _, d := range dogs {
		use2(s.owner(d.OwnerID)) // refused: bykeys-interface-unnamed
	}
}

func use2[T any](T, error) {}

func (s *store) generatedOwner(id int64) (Owner, error) { return s.owner(id) }

func generatedInterface(s generatedOwners, dogs []Dog) {
	for _, d := range dogs {
		use2(s.generatedOwner(d.OwnerID)) // refused: bykeys-interface-generated
	}
}

type twoStores interface {
	either(id int64) (Owner, error)
}

func (s *store) either(id int64) (Owner, error) { return s.owner(id) }

type lenientStore struct{ db *sqlx.DB }

func (s lenientStore) either(id int64) (Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	if errors.Is(err, sql.ErrNoRows) {
		return o, nil
	}
	return o, err
}

var _, _ twoStores = &store{}, lenientStore{}

func storesDifferOnMiss(s twoStores, dogs []Dog) {
	for _, d := range dogs {
		use2(s.either(d.OwnerID)) // refused: bykeys-misses-differ
	}
}

type narrowOwners interface {
	narrow(id int64) (Owner, error)
}

// A value of this interface would no longer fit the narrow one.
type wideOwners interface {
	narrow(id int64) (Owner, error)
	close()
}

type wideStore struct{ wideOwners }

func (s *store) narrow(id int64) (Owner, error) { return s.owner(id) }

var _, _ narrowOwners = &store{}, wideStore{}

func implementedByInterface(s narrowOwners, dogs []Dog) {
	for _, d := range dogs {
		use2(s.narrow(d.OwnerID)) // refused: bykeys-implementation-not-editable
	}
}

type faked interface {
	fake(id int64) (Owner, error)
}

func (s *store) fake(id int64) (Owner, error) { return s.owner(id) }

type fakeStore struct{ fakeByIDs, fakeBatch bool }

func (fakeStore) fake(int64) (Owner, error) { return Owner{}, nil }

var _, _ faked = &store{}, fakeStore{}

func doubleHasTheName(s faked, dogs []Dog) {
	for _, d := range dogs {
		use2(s.fake(d.OwnerID)) // refused: bykeys-double-has-name
	}
}

type variantOwners interface {
	variantOwner(id int64) (Owner, error)
}

var _ variantOwners = variantStore{}

func storeOfOneBuild(s variantOwners, dogs []Dog) {
	for _, d := range dogs {
		use2(s.variantOwner(d.OwnerID)) // refused: bykeys-other-builds
	}
}

// A module that imports this one may pass its own type to ExportedInterface.
type publicOwners interface {
	Public(id int64) (Owner, error)
}

func (s *store) Public(id int64) (Owner, error) { return s.owner(id) }

var _ publicOwners = &store{}

func ExportedInterface(s publicOwners, dogs []Dog) error {
	for _, d := range dogs {
		o, err := s.Public(d.OwnerID) // refused: bykeys-interface-exported // assumes: no other module implements publicOwners
		if err != nil {
			return err
		}
		use(o)
	}
	return nil
}

func storeForEachDog(shards map[int64]owners, dogs []Dog) {
	for _, d := range dogs {
		use2(shards[d.ID].plain(d.OwnerID)) // refused: bykeys-receiver-varies
	}
}

type hidingOwners interface {
	hidden(id int64) (Owner, error)
}

func (s *store) hidden(id int64) (Owner, error) { return s.owner(id) }

type hidingService struct {
	hidingOwners
	hiddenByIDs int
}

var _ hidingOwners = &store{}

func fieldHidesMethod(s hidingService, dogs []Dog) {
	for _, d := range dogs {
		use2(s.hidden(d.OwnerID)) // refused: bykeys-name-hidden
	}
}

type repository[T any] interface {
	row(id int64) (T, error)
}

func (s *store) row(id int64) (Owner, error) { return s.owner(id) }

var _ repository[Owner] = &store{}

func genericInterface(s repository[Owner], dogs []Dog) {
	for _, d := range dogs {
		use2(s.row(d.OwnerID)) // refused: bykeys-no-implementation
	}
}

type retrying interface {
	retried(id int64) (Owner, error)
}

func (s *store) retried(id int64) (Owner, error) { return s.again(id) }

func (s *store) again(id int64) (Owner, error) {
	if o, err := s.again(id); err == nil {
		return o, nil
	}
	return s.owner(id)
}

var _ retrying = &store{}

func layerCallsItself(s retrying, dogs []Dog) {
	for _, d := range dogs {
		use2(s.retried(d.OwnerID)) // refused: bykeys-recursive
	}
}

func rowOf[T any](db *sqlx.DB, id int64) (row T, err error) {
	err = db.Get(&row, byID, id)
	return row, err
}

type typed interface {
	throughGeneric(id int64) (Owner, error)
}

func (s *store) throughGeneric(id int64) (Owner, error) { return rowOf[Owner](s.db, id) }

var _ typed = &store{}

func layerIsGeneric(s typed, dogs []Dog) {
	for _, d := range dogs {
		use2(s.throughGeneric(d.OwnerID)) // refused: bykeys-generic
	}
}

// Its other method has the name for the many-keys form, and that of the store is a method of another kind.
type crowded interface {
	inCrowd(id int64) (Owner, error)
	inCrowdByIDs()
	inCrowdBatch()
}

type crowdedStore struct {
	*store
	crowd
}

type crowd struct{}

func (crowd) inCrowdByIDs() {}
func (crowd) inCrowdBatch() {}

func (s *store) inCrowd(id int64) (Owner, error) { return s.owner(id) }

var _ crowded = crowdedStore{}

func interfaceHasTheName(s crowded, dogs []Dog) {
	for _, d := range dogs {
		use2(s.inCrowd(d.OwnerID)) // refused: bykeys-interface-has-name
	}
}
