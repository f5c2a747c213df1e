package layersrefused

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"

	"github.com/google/uuid"

	"example.com/fixtures/libraries/ent/ent/dog"
)

// Each method has one thing in the way of its many-keys form. The calls go through an interface, so
// that the method cannot be given its rows as a helper would be.
type owners interface {
	plain(id int64) (*Owner, error)
	withLabel(id int64) (*Owner, error)
	withDeferredResult(id int64) (_ *Owner, err error)
	onlyIfPositive(id int64) (*Owner, error)
	droppingError(id int64) (*Owner, error)
	keepingErrorOutside(id int64) (*Owner, error)
	intoOwnField(id int64) (*Owner, error)
	intoPart(id int64) (*Owner, error)
	intoFilledRow(id int64) (*Owner, error)
	twoTotals(id int64) (int, error)
	workUnderCursor(id int64) ([]string, error)
	loggingEachRow(id int64) ([]string, error)
	unlessSwitchedOff(id int64) (*Owner, error)
	afterOtherQuery(id int64) (*Owner, error)
	counted(id int64) (*Owner, error)
	inLiteral(id int64) (*Owner, error)
	exceptRoot(id int64) (*Owner, error)
	loggingKey(id int64) (*Owner, error)
	checkingByQuery(id int64) (*Owner, error)
	withDerivedName(id int64) (*Owner, error)
	limitRaisedLater(id int64) (*Owner, error)
	keepingFirstKey(id int64) (*Owner, error)
	checkingField(p params) (*Owner, error)
	byAddress(id int64) (*Owner, error)
	endless(id int64) (*Owner, error)
	foundIfNamed(id int64) (*Owner, bool, error)
	swallowingErrors(id int64) (*Owner, error)
	swallowingSome(id int64) (*Owner, error)
	missSetElsewhere(id int64) (*Owner, error)
	missByMode(id int64) (*Owner, error)
	missWithDefault(id int64) (*Owner, error)
	missLogged(id int64) (*Owner, error)
	numbering(prefix string, id int64) (*Owner, error)
	deferringLate(id int64) (*Owner, error)
	loggingRow(id int64) (*Owner, error)
	withSecondQuery(id int64) (*Owner, error)
	countingRows(id int64) (int64, error)
	panicking(id int) (int, error)
	bothWays(id int64) (*Owner, string, error)
	byWeight(id float64) (*Owner, error)
	withOptions(id int64, _ ...string) (*Owner, error)
	taken(id int64) (*Owner, error)
	tested(id int64) (*Owner, error)
	anyNumber(id uuid.UUID) (*Owner, error)
}

var _ owners = (*store)(nil)

func (s *store) plain(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) withLabel(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
scan:
	for range o.Name {
		break scan
	}
	return &o, nil
}

func (s *store) withDeferredResult(id int64) (_ *Owner, err error) {
	defer func() { err = errors.Join(err) }()
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) onlyIfPositive(id int64) (*Owner, error) {
	var o Owner
	if id > 0 {
		if err := s.db.Get(&o, byID, id); err != nil {
			return nil, err
		}
	}
	return &o, nil
}

func (s *store) droppingError(id int64) (*Owner, error) {
	var o Owner
	s.db.Get(&o, byID, id)
	return &o, nil
}

func (s *store) keepingErrorOutside(id int64) (*Owner, error) {
	var o Owner
	s.last = s.db.Get(&o, byID, id)
	return &o, s.last
}

func (s *store) intoOwnField(id int64) (*Owner, error) {
	err := s.db.Get(&s.scratch, byID, id)
	return &s.scratch, err
}

func (s *store) intoPart(id int64) (*Owner, error) {
	var card struct{ Owner Owner }
	err := s.db.Get(&card.Owner, byID, id)
	return &card.Owner, err
}

func (s *store) intoFilledRow(id int64) (*Owner, error) {
	var o Owner
	o.Name = "unknown"
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) twoTotals(id int64) (int, error) {
	var count, years int
	err := s.db.QueryRow("SELECT COUNT(*), COALESCE(SUM(age), 0) FROM dogs WHERE owner_id = ?", id).Scan(&count, &years)
	return count + years, err
}

func (s *store) workUnderCursor(id int64) ([]string, error) {
	rows, err := s.db.Query(dogNames, id)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	log.Print("reading")
	var names []string
	for rows.Next() {
		var name string
		if err := rows.Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func (s *store) loggingEachRow(id int64) ([]string, error) {
	rows, err := s.db.Query(dogNames, id)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var names []string
	for rows.Next() {
		var name string
		if err := rows.Scan(&name); err != nil {
			return nil, err
		}
		log.Print(name)
		names = append(names, name)
	}
	return names, nil
}

func (s *store) unlessSwitchedOff(id int64) (*Owner, error) {
	if s.off {
		return &Owner{}, nil
	}
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) afterOtherQuery(id int64) (*Owner, error) {
	if _, err := s.everyone(); err != nil {
		return nil, err
	}
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) counted(id int64) (*Owner, error) {
	reads++
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) inLiteral(id int64) (*Owner, error) {
	var o Owner
	err := func() error { return s.db.Get(&o, byID, id) }()
	return &o, err
}

func (s *store) exceptRoot(id int64) (*Owner, error) {
	if id == 1 {
		return &Owner{Name: "root"}, nil
	}
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) loggingKey(id int64) (*Owner, error) {
	log.Print(id)
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) checkingByQuery(id int64) (*Owner, error) {
	if err := func() error { return s.db.Get(new(Owner), byID, id) }(); err != nil {
		return nil, err
	}
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) withDerivedName(id int64) (*Owner, error) {
	title := fmt.Sprint("owner ", id)
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	o.Name = title
	return &o, nil
}

func (s *store) limitRaisedLater(id int64) (*Owner, error) {
	limit := int64(10)
	if id > limit {
		return nil, errDenied
	}
	limit *= 2
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) keepingFirstKey(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id+1); err != nil {
		return nil, err
	}
	o.ID = id
	return &o, nil
}

func (s *store) checkingField(p params) (*Owner, error) {
	if p.ID < 0 {
		return nil, errDenied
	}
	var o Owner
	if err := s.db.Get(&o, byID, p.ID); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) byAddress(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, &id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) endless(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	panic(o.Name)
}

func (s *store) foundIfNamed(id int64) (*Owner, bool, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, false, err
	}
	return &o, o.Name != "", nil
}

func (s *store) swallowingErrors(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, nil
	}
	return &o, nil
}

func (s *store) swallowingSome(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		if s.off {
			return nil, nil
		}
		return nil, err
	}
	return &o, nil
}

func (s *store) missSetElsewhere(id int64) (*Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, s.last
	}
	if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) missByMode(id int64) (*Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	if errors.Is(err, sql.ErrNoRows) {
		if s.off {
			return &Owner{}, nil
		}
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) missWithDefault(id int64) (*Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	if errors.Is(err, sql.ErrNoRows) {
		return &Owner{Name: "nobody"}, nil
	}
	if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) missLogged(id int64) (*Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	if errors.Is(err, sql.ErrNoRows) {
		log.Print("no owner")
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) numbering(prefix string, id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	prefix += "!"
	o.Name = prefix
	return &o, nil
}

func (s *store) deferringLate(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	defer log.Print("done")
	return &o, nil
}

func (s *store) loggingRow(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	log.Print(o.Name)
	return &o, nil
}

func (s *store) withSecondQuery(id int64) (*Owner, error) {
	var name string
	var boss int64
	if err := s.db.QueryRow("SELECT name, boss FROM owners WHERE id = ?", id).Scan(&name, &boss); err != nil {
		return nil, err
	}
	others, err := s.everyone()
	return &Owner{ID: boss, Name: name + fmt.Sprint(len(others))}, err
}

func (s *store) countingRows(id int64) (int64, error) {
	var dogs []Dog
	result := s.orm.Where("owner_id = ?", id).Find(&dogs)
	if result.Error != nil {
		return 0, result.Error
	}
	return result.RowsAffected, nil
}

func (s *store) panicking(id int) (int, error) {
	return s.client.Dog.Query().Where(dog.OwnerID(id)).CountX(context.Background()), nil
}

func (s *store) bothWays(id int64) (*Owner, string, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	return &o, o.Name, err
}

func (s *store) byWeight(id float64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) withOptions(id int64, _ ...string) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) taken(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) tested(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}

func (s *store) anyNumber(id uuid.UUID) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, err
	}
	return &o, nil
}
