package querycount

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"io"
)

// Open is sql.Open, with the statements counted.
func (c *Counter) Open(driverName, dataSourceName string) (*sql.DB, error) {
	// database/sql gives out a registered driver only through a handle.
	plain, err := sql.Open(driverName, dataSourceName)
	if err != nil {
		return nil, err
	}
	wrapped := countedDriver{plain.Driver(), c}
	if err := plain.Close(); err != nil {
		return nil, err
	}
	connector, err := wrapped.OpenConnector(dataSourceName)
	if err != nil {
		return nil, err
	}
	return sql.OpenDB(connector), nil
}

// Driver wraps a driver, for sql.Register.
func (c *Counter) Driver(d driver.Driver) driver.Driver { return countedDriver{d, c} }

// Connector wraps a connector, for sql.OpenDB.
func (c *Counter) Connector(connector driver.Connector) driver.Connector {
	return countedConnector{connector, c}
}

type countedDriver struct {
	driver.Driver
	counter *Counter
}

func (d countedDriver) Open(name string) (driver.Conn, error) {
	return d.counter.wrap(d.Driver.Open(name))
}

func (d countedDriver) OpenConnector(name string) (driver.Connector, error) {
	opener, ok := d.Driver.(driver.DriverContext)
	if !ok {
		return d.counter.Connector(nameConnector{d.Driver, name}), nil
	}
	connector, err := opener.OpenConnector(name)
	if err != nil {
		return nil, err
	}
	return d.counter.Connector(connector), nil
}

type nameConnector struct {
	driver driver.Driver
	name   string
}

func (c nameConnector) Connect(context.Context) (driver.Conn, error) { return c.driver.Open(c.name) }

func (c nameConnector) Driver() driver.Driver { return c.driver }

// A countedConnector gives out the plain driver, by whose type some libraries choose a dialect.
type countedConnector struct {
	driver.Connector
	counter *Counter
}

func (c countedConnector) Connect(ctx context.Context) (driver.Conn, error) {
	return c.counter.wrap(c.Connector.Connect(ctx))
}

func (c countedConnector) Close() error {
	if closer, ok := c.Connector.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func (c *Counter) wrap(inner driver.Conn, err error) (driver.Conn, error) {
	if err != nil {
		return nil, err
	}
	return &conn{inner, c}, nil
}
