package orms

import (
	"time"

	"xorm.io/xorm"
)

var engine *xorm.Engine

type Person struct {
	Id   int64
	Name string
}

type Issue struct {
	Id       int64
	PosterId int64
	Poster   Person `xorm:"-"`
	Created  time.Time
}

func (i *Issue) AfterLoad(s *xorm.Session) { s.ID(i.PosterId).Get(&i.Poster) }

type Comment struct{ Id, PosterId int64 }

func (c *Comment) AfterSet(column string, _ xorm.Cell) {
	if column == "poster_id" {
		engine.ID(c.PosterId).Get(new(Person))
	}
}

type Label struct{ Id int64 }

func (l *Label) BeforeSet(string, xorm.Cell) { engine.Count(new(Person)) }

type Pet struct {
	Id    int64
	Owner Person `xorm:"owner_id"`
}

type PetAndPerson struct {
	Id     int64
	Person Person `xorm:"extends"`
	Extra  Person `xorm:"json"`
	Size   struct{ Width, Height int }
}

func xormLists() {
	var issues []*Issue
	var pets []Pet
	engine.Find(&issues)                                            // want `rowhook: the hook Issue.AfterLoad via xorm.Session.Get`
	engine.Limit(10).FindAndCount(&issues)                          // want `rowhook`
	engine.Find(map[int64]*Issue{})                                 // want `rowhook`
	engine.Iterate(new(Issue), func(int, any) error { return nil }) // want `rowhook`
	engine.Rows(new(Issue))                                         // want `rowhook`
	engine.Find(&[]Comment{})                                       // want `rowhook: the hook Comment.AfterSet`
	engine.Find(&[]Label{})                                         // want `rowhook: the hook Label.BeforeSet`
	engine.Find(&pets)                                              // want `rowhook: the cascade of Pet.Owner runs one query for each row of Find; .*NoCascade`
	engine.Cols("id", "owner_id").Find(&pets)                       // want `rowhook: the cascade`

	engine.Get(new(Issue))
	engine.Count(new(Issue))
	engine.NoCascade().Find(&pets)
	engine.Cascade(false).Find(&pets)
	engine.Cols("id").Find(&pets)
	engine.Find(&[]PetAndPerson{})

	session := engine.NewSession()
	session.NoCascade()
	session.Find(&pets)
}
