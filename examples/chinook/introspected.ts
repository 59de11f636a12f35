// Written by predikit's modelSource() from a live database.

import { defineModel } from 'predikit'

export const model = defineModel({
  album: {
    table: 'Album',
    key: 'albumId',
    fields: {
      albumId: { type: 'integer', column: 'AlbumId' },
      title: { type: 'text', column: 'Title', collation: 'binary', caseless: 'native' },
      artistId: { type: 'integer', column: 'ArtistId' },
    },
    relations: {
      artist: { one: 'artist', on: { artistId: 'artistId' }, required: true },
      tracks: { many: 'track', on: { albumId: 'albumId' } },
    },
  },
  artist: {
    table: 'Artist',
    key: 'artistId',
    fields: {
      artistId: { type: 'integer', column: 'ArtistId' },
      name: { type: 'text', column: 'Name', nullable: true, collation: 'binary', caseless: 'native' },
    },
    relations: { albums: { many: 'album', on: { artistId: 'artistId' } } },
  },
  customer: {
    table: 'Customer',
    key: 'customerId',
    fields: {
      customerId: { type: 'integer', column: 'CustomerId' },
      firstName: { type: 'text', column: 'FirstName', collation: 'binary', caseless: 'native' },
      lastName: { type: 'text', column: 'LastName', collation: 'binary', caseless: 'native' },
      company: { type: 'text', column: 'Company', nullable: true, collation: 'binary', caseless: 'native' },
      address: { type: 'text', column: 'Address', nullable: true, collation: 'binary', caseless: 'native' },
      city: { type: 'text', column: 'City', nullable: true, collation: 'binary', caseless: 'native' },
      state: { type: 'text', column: 'State', nullable: true, collation: 'binary', caseless: 'native' },
      country: { type: 'text', column: 'Country', nullable: true, collation: 'binary', caseless: 'native' },
      postalCode: {
        type: 'text',
        column: 'PostalCode',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      phone: { type: 'text', column: 'Phone', nullable: true, collation: 'binary', caseless: 'native' },
      fax: { type: 'text', column: 'Fax', nullable: true, collation: 'binary', caseless: 'native' },
      email: { type: 'text', column: 'Email', collation: 'binary', caseless: 'native' },
      supportRepId: { type: 'integer', column: 'SupportRepId', nullable: true },
    },
    relations: {
      supportRep: { one: 'employee', on: { supportRepId: 'employeeId' } },
      invoices: { many: 'invoice', on: { customerId: 'customerId' } },
    },
  },
  employee: {
    table: 'Employee',
    key: 'employeeId',
    fields: {
      employeeId: { type: 'integer', column: 'EmployeeId' },
      lastName: { type: 'text', column: 'LastName', collation: 'binary', caseless: 'native' },
      firstName: { type: 'text', column: 'FirstName', collation: 'binary', caseless: 'native' },
      title: { type: 'text', column: 'Title', nullable: true, collation: 'binary', caseless: 'native' },
      reportsTo: { type: 'integer', column: 'ReportsTo', nullable: true },
      birthDate: { type: 'timestamp', column: 'BirthDate', nullable: true },
      hireDate: { type: 'timestamp', column: 'HireDate', nullable: true },
      address: { type: 'text', column: 'Address', nullable: true, collation: 'binary', caseless: 'native' },
      city: { type: 'text', column: 'City', nullable: true, collation: 'binary', caseless: 'native' },
      state: { type: 'text', column: 'State', nullable: true, collation: 'binary', caseless: 'native' },
      country: { type: 'text', column: 'Country', nullable: true, collation: 'binary', caseless: 'native' },
      postalCode: {
        type: 'text',
        column: 'PostalCode',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      phone: { type: 'text', column: 'Phone', nullable: true, collation: 'binary', caseless: 'native' },
      fax: { type: 'text', column: 'Fax', nullable: true, collation: 'binary', caseless: 'native' },
      email: { type: 'text', column: 'Email', nullable: true, collation: 'binary', caseless: 'native' },
    },
    relations: {
      customers: { many: 'customer', on: { employeeId: 'supportRepId' } },
      reportsToEmployee: { one: 'employee', on: { reportsTo: 'employeeId' } },
      employeesByReportsTo: { many: 'employee', on: { employeeId: 'reportsTo' } },
    },
  },
  genre: {
    table: 'Genre',
    key: 'genreId',
    fields: {
      genreId: { type: 'integer', column: 'GenreId' },
      name: { type: 'text', column: 'Name', nullable: true, collation: 'binary', caseless: 'native' },
    },
    relations: { tracks: { many: 'track', on: { genreId: 'genreId' } } },
  },
  invoice: {
    table: 'Invoice',
    key: 'invoiceId',
    fields: {
      invoiceId: { type: 'integer', column: 'InvoiceId' },
      customerId: { type: 'integer', column: 'CustomerId' },
      invoiceDate: { type: 'timestamp', column: 'InvoiceDate' },
      billingAddress: {
        type: 'text',
        column: 'BillingAddress',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      billingCity: {
        type: 'text',
        column: 'BillingCity',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      billingState: {
        type: 'text',
        column: 'BillingState',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      billingCountry: {
        type: 'text',
        column: 'BillingCountry',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      billingPostalCode: {
        type: 'text',
        column: 'BillingPostalCode',
        nullable: true,
        collation: 'binary',
        caseless: 'native',
      },
      total: { type: 'decimal', column: 'Total' },
    },
    relations: {
      customer: { one: 'customer', on: { customerId: 'customerId' }, required: true },
      invoiceLines: { many: 'invoiceLine', on: { invoiceId: 'invoiceId' } },
    },
  },
  invoiceLine: {
    table: 'InvoiceLine',
    key: 'invoiceLineId',
    fields: {
      invoiceLineId: { type: 'integer', column: 'InvoiceLineId' },
      invoiceId: { type: 'integer', column: 'InvoiceId' },
      trackId: { type: 'integer', column: 'TrackId' },
      unitPrice: { type: 'decimal', column: 'UnitPrice' },
      quantity: { type: 'integer', column: 'Quantity' },
    },
    relations: {
      invoice: { one: 'invoice', on: { invoiceId: 'invoiceId' }, required: true },
      track: { one: 'track', on: { trackId: 'trackId' }, required: true },
    },
  },
  mediaType: {
    table: 'MediaType',
    key: 'mediaTypeId',
    fields: {
      mediaTypeId: { type: 'integer', column: 'MediaTypeId' },
      name: { type: 'text', column: 'Name', nullable: true, collation: 'binary', caseless: 'native' },
    },
    relations: { tracks: { many: 'track', on: { mediaTypeId: 'mediaTypeId' } } },
  },
  playlist: {
    table: 'Playlist',
    key: 'playlistId',
    fields: {
      playlistId: { type: 'integer', column: 'PlaylistId' },
      name: { type: 'text', column: 'Name', nullable: true, collation: 'binary', caseless: 'native' },
    },
    relations: {
      playlistTracks: { many: 'playlistTrack', on: { playlistId: 'playlistId' } },
      tracks: {
        many: 'track',
        through: { table: 'PlaylistTrack', from: { playlistId: 'PlaylistId' }, to: { TrackId: 'trackId' } },
      },
    },
  },
  playlistTrack: {
    table: 'PlaylistTrack',
    key: ['playlistId', 'trackId'],
    fields: {
      playlistId: { type: 'integer', column: 'PlaylistId' },
      trackId: { type: 'integer', column: 'TrackId' },
    },
    relations: {
      playlist: { one: 'playlist', on: { playlistId: 'playlistId' }, required: true },
      track: { one: 'track', on: { trackId: 'trackId' }, required: true },
    },
  },
  track: {
    table: 'Track',
    key: 'trackId',
    fields: {
      trackId: { type: 'integer', column: 'TrackId' },
      name: { type: 'text', column: 'Name', collation: 'binary', caseless: 'native' },
      albumId: { type: 'integer', column: 'AlbumId', nullable: true },
      mediaTypeId: { type: 'integer', column: 'MediaTypeId' },
      genreId: { type: 'integer', column: 'GenreId', nullable: true },
      composer: { type: 'text', column: 'Composer', nullable: true, collation: 'binary', caseless: 'native' },
      milliseconds: { type: 'integer', column: 'Milliseconds' },
      bytes: { type: 'integer', column: 'Bytes', nullable: true },
      unitPrice: { type: 'decimal', column: 'UnitPrice' },
    },
    relations: {
      invoiceLines: { many: 'invoiceLine', on: { trackId: 'trackId' } },
      playlistTracks: { many: 'playlistTrack', on: { trackId: 'trackId' } },
      playlists: {
        many: 'playlist',
        through: { table: 'PlaylistTrack', from: { trackId: 'TrackId' }, to: { PlaylistId: 'playlistId' } },
      },
      album: { one: 'album', on: { albumId: 'albumId' } },
      genre: { one: 'genre', on: { genreId: 'genreId' } },
      mediaType: { one: 'mediaType', on: { mediaTypeId: 'mediaTypeId' }, required: true },
    },
  },
})
