// A schema as people write it, with Prisma's defaults, and with every column type that each engine has.

const providers = { sqlite: 'sqlite', postgres: 'postgresql', mysql: 'mysql' }

const nativeColumns = {
  sqlite: '',
  postgres: `
  ref     String?   @db.Uuid
  code    String?   @db.Char(4)
  ratio   Float?    @db.Real
  small   Int?      @db.SmallInt
  opens   DateTime? @db.Time(3)
  day     DateTime? @db.Date
  plain   Json?     @db.Json
  address String?   @db.Inet
  labels  String[]
  sizes   Int[]
  levels  Priority[]`,
  mysql: `
  code    String?   @db.Char(4)
  ratio   Float?    @db.Float
  small   Int?      @db.SmallInt
  opens   DateTime? @db.Time(3)
  day     DateTime? @db.Date
  made    Int?      @db.Year`,
}

export const shopSchema = (dialect: string) => `
datasource db {
  provider = "${providers[dialect]}"
}

enum Priority {
  LOW    @map("low")
  MEDIUM @map("so so")
  HIGH

  @@map("priority")
}

model User {
  id       String   @id
  tenantId String   @map("tenant_id")
  email    String   @unique
  name     String?
  active   Boolean
  profile  Profile?
  posts    Post[]
  gadgets  Gadget[]
  follows  User[]   @relation("Follow")
  fans     User[]   @relation("Follow")

  @@map("users")
}

model Profile {
  id     Int     @id
  bio    String?
  userId String  @unique
  user   User    @relation(fields: [userId], references: [id])
}

model Post {
  id        Int       @id
  title     String
  views     Int
  price     Decimal?
  priority  Priority?
  createdAt DateTime  @map("created_at")
  deletedAt DateTime?
  authorId  String
  author    User      @relation(fields: [authorId], references: [id])
  tags      Tag[]

  @@index([createdAt, id])
}

model Tag {
  name  String @id
  posts Post[]
}

model Gadget {
  id       Int       @id
  ownerId  String?
  owner    User?     @relation(fields: [ownerId], references: [id])
  spec     Json?
  checksum Bytes?
  priority Priority?
  serial   BigInt?${nativeColumns[dialect]}
}
`
