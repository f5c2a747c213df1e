package querycount

import (
	"context"
	"database/sql/driver"
	"errors"
)

// A conn has every optional method, and where the driver lacks one, does what database/sql would.
type conn struct {
	driver.Conn
	counter *Counter
}

// Unwrap gives the function passed to sql.Conn.Raw a way to the driver's own connection.
func (c *conn) Unwrap() driver.Conn { return c.Conn }

// count skips a statement that database/sql will send again by another way.
func (c *conn) count(query string, err error) {
	if !errors.Is(err, driver.ErrSkip) && !errors.Is(err, driver.ErrBadConn) {
		c.counter.add(query)
	}
}

func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (rows driver.Rows, err error) {
	switch inner := c.Conn.(type) {
	case driver.QueryerContext:
		rows, err = inner.QueryContext(ctx, query, args)
	case driver.Queryer: //nolint:staticcheck // old drivers have only this
		rows, err = withValues(ctx, args, func(values []driver.Value) (driver.Rows, error) { return inner.Query(query, values) })
	default:
		err = driver.ErrSkip
	}
	c.count(query, err)
	return rows, err
}

func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (result driver.Result, err error) {
	switch inner := c.Conn.(type) {
	case driver.ExecerContext:
		result, err = inner.ExecContext(ctx, query, args)
	case driver.Execer: //nolint:staticcheck // old drivers have only this
		result, err = withValues(ctx, args, func(values []driver.Value) (driver.Result, error) { return inner.Exec(query, values) })
	default:
		err = driver.ErrSkip
	}
	c.count(query, err)
	return result, err
}

func (c *conn) Prepare(query string) (driver.Stmt, error) {
	return c.PrepareContext(context.Background(), query)
}

func (c *conn) PrepareContext(ctx context.Context, query string) (prepared driver.Stmt, err error) {
	if inner, ok := c.Conn.(driver.ConnPrepareContext); ok {
		prepared, err = inner.PrepareContext(ctx, query)
	} else {
		prepared, err = c.Conn.Prepare(query)
	}
	if err != nil {
		return nil, err
	}
	counted := &stmt{prepared, c, query}
	if inner, ok := prepared.(converter); ok {
		return convertingStmt{counted, inner}, nil
	}
	return counted, nil
}

func (c *conn) BeginTx(ctx context.Context, opts driver.TxOptions) (driver.Tx, error) {
	if inner, ok := c.Conn.(driver.ConnBeginTx); ok {
		return inner.BeginTx(ctx, opts)
	}
	if opts != (driver.TxOptions{}) {
		return nil, errors.New("querycount: the driver has no isolation levels or read-only transactions")
	}
	return c.Begin()
}

func (c *conn) Ping(ctx context.Context) error {
	if inner, ok := c.Conn.(driver.Pinger); ok {
		return inner.Ping(ctx)
	}
	return nil
}

func (c *conn) ResetSession(ctx context.Context) error {
	if inner, ok := c.Conn.(driver.SessionResetter); ok {
		return inner.ResetSession(ctx)
	}
	return nil
}

func (c *conn) IsValid() bool {
	inner, ok := c.Conn.(driver.Validator)
	return !ok || inner.IsValid()
}

func (c *conn) CheckNamedValue(v *driver.NamedValue) error {
	if inner, ok := c.Conn.(driver.NamedValueChecker); ok {
		return inner.CheckNamedValue(v)
	}
	return driver.ErrSkip
}

type stmt struct {
	driver.Stmt
	conn  *conn
	query string
}

type converter interface {
	ColumnConverter(index int) driver.ValueConverter
}

// A convertingStmt is a type of its own because the mere presence of the method changes how
// database/sql converts arguments.
type convertingStmt struct {
	*stmt
	converter
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (rows driver.Rows, err error) {
	if inner, ok := s.Stmt.(driver.StmtQueryContext); ok {
		rows, err = inner.QueryContext(ctx, args)
	} else {
		rows, err = withValues(ctx, args, s.Query)
	}
	s.conn.count(s.query, err)
	return rows, err
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (result driver.Result, err error) {
	if inner, ok := s.Stmt.(driver.StmtExecContext); ok {
		result, err = inner.ExecContext(ctx, args)
	} else {
		result, err = withValues(ctx, args, s.Exec)
	}
	s.conn.count(s.query, err)
	return result, err
}

func (s *stmt) CheckNamedValue(v *driver.NamedValue) error {
	if inner, ok := s.Stmt.(driver.NamedValueChecker); ok {
		return inner.CheckNamedValue(v)
	}
	return s.conn.CheckNamedValue(v)
}

// withValues calls a method that takes neither a context nor names.
func withValues[R any](ctx context.Context, args []driver.NamedValue, send func([]driver.Value) (R, error)) (none R, _ error) {
	values := make([]driver.Value, len(args))
	for i, arg := range args {
		if arg.Name != "" {
			return none, errors.New("querycount: the driver has no named parameters")
		}
		values[i] = arg.Value
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	return send(values)
}
