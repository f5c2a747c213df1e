package messages

import (
	"gorm.io/gorm"
	"xorm.io/xorm"
)

func Operations(s *xorm.Session, g *gorm.DB, dogs []Dog) {
	for i, d := range dogs {
		var n int64
		s.ID(d.ID).Cols("kind").Update(&Dog{Kind: i})       // want `together \(IN, with CASE if the values differ\)$`
		s.Insert(&Bowl{DogID: d.ID})                        // want `together \(Insert with a slice\)$`
		g.Delete(&Bowl{}, "dog_id = ?", d.ID)               // want `together \("… IN \?"\)$`
		g.Create(&Bowl{DogID: d.ID})                        // want `together \(CreateInBatches\)$`
		g.Table("toys").Where("dog_id = ?", d.ID).Count(&n) // want `keyed on d.ID \(GROUP BY\)$`
	}
}

type Pack struct {
	ID   int64
	Dogs []Dog `gorm:"many2many:members"`
}

func LinksChange(g *gorm.DB, gone int64) {
	var packs []Pack
	g.Find(&packs)
	g.Exec("DELETE FROM members WHERE dog_id = ?", gone)
	for _, p := range packs {
		g.Model(&p).Association("Dogs").Find(&p.Dogs) // want `^lazyload: .*; load it for the whole list in one query, after the writes$`
	}
}

func NumberIsNotLazy(dogs []Dog) {
	for i := range dogs {
		if d := &dogs[i]; d.KennelID == 0 {
			d.KennelID = int64(age(d.ID)) // want `^loopquery: .*keyed on d.ID`
		}
	}
}

func inTowns(g *gorm.DB, towns []string, visit func(Dog)) {
	var dogs []Dog
	g.Find(&dogs, "town IN ?", towns)
	for _, d := range dogs {
		visit(d)
	}
}

func FilterIsNotTheList(g *gorm.DB, towns []string) {
	inTowns(g, towns, func(d Dog) {
		age(d.ID) // want `for each row \(line \d+\); .*keyed on d.ID`
	})
}

type Shelf interface {
	GetBowl(id int64) (*Bowl, error)
}

type shelf struct{ g *gorm.DB }

func NewShelf(g *gorm.DB) Shelf { return &shelf{g} }

func (s *shelf) GetBowl(id int64) (bowl *Bowl, err error) { return bowl, s.g.First(&bowl, id).Error }

func (s *shelf) GetBowls(ids []int64) (bowls []*Bowl, err error) {
	return bowls, s.g.Find(&bowls, ids).Error
}

func (s *shelf) Fill(id int64, grams int) error {
	return s.BulkFill([]int64{id}, map[int64]int{id: grams})
}

func (s *shelf) BulkFill(ids []int64, grams map[int64]int) error {
	return s.g.Create(make([]Bowl, len(ids)+len(grams))).Error
}

func Existing(some Shelf, s *shelf, ids []int64, grams map[int64]int) {
	for _, id := range ids {
		some.GetBowl(id)      // want `\); GetBowls takes all the keys at once; add it to Shelf`
		s.Fill(id, grams[id]) // want `; BulkFill, which it calls, takes all the keys at once$`
	}
}

func UnknownColumns(columns string, ids []int64) {
	for _, id := range ids {
		db.QueryRow("SELECT "+columns+" FROM dogs WHERE id = ?", id) // want `loopquery`
	}
}
