import { Get, linkHeader, Model, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, Attributes, Client, Collection, One, Paged } from 'kyrie';
import { expectTypeOf } from 'vitest';

@Resource()
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() note?: string | null;
  @Write() tags: string[] = [];
  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric, { kind?: string }>;
  @Patch('/fabrics/:id') save!: Action;

  rename(name: string) {
    return this.assign({ name }).update({ tags: [] });
  }
}

@Resource()
class Silk extends Fabric {
  @Read() readonly grade!: string;
  @Write() threads!: number;
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it types the subclass's attributes
  constructor(attributes?: Attributes<Silk>) {
    super(attributes);
  }

  thicken() {
    // @ts-expect-error -- a read attribute, from inside
    this.assign({ grade: 'a' });
    return this.assign({ threads: 2 }).update({ threads: 3, name: 'a' }, { throwOnInvalid: true });
  }
}

declare const client: Client;
const fabric = new Fabric({ id: 1, name: 'a', note: null });
const silk = new (Silk.using(client))({ name: 'a', threads: 1 });

expectTypeOf(Fabric.find({ id: 1 })).toEqualTypeOf<Promise<Fabric>>();
expectTypeOf(Fabric.using(client).all()).toEqualTypeOf<Collection<Fabric>>();
expectTypeOf(Fabric.all({ kind: 'a' }).first()).toEqualTypeOf<Promise<Fabric | undefined>>();
expectTypeOf(Silk.fromWire({})).toEqualTypeOf<Silk>();
expectTypeOf(fabric.save({}, { timeout: 1 })).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(fabric.changes.name).toEqualTypeOf<
  readonly [before: string | undefined, after: string] | undefined
>();
expectTypeOf(fabric.errors.name).toEqualTypeOf<readonly string[] | undefined>();
expectTypeOf(fabric.toJSON().name).not.toBeAny();
expectTypeOf(silk.assign({ name: 'b', threads: 2 })).toEqualTypeOf<Silk>();
expectTypeOf(silk.update({ threads: 2 })).toEqualTypeOf<Promise<boolean>>();
expectTypeOf([fabric, silk]).toExtend<Model[]>();

// @ts-expect-error -- no parameters
void Fabric.find();
// @ts-expect-error -- a misspelt parameter
void Fabric.find({ idd: 1 });
// @ts-expect-error -- a parameter of the wrong type
void Fabric.find({ id: '1' });
// @ts-expect-error -- options in the place of parameters
void fabric.save({ timeout: 1 });
// @ts-expect-error -- a write to a read attribute
fabric.id = 2;
// @ts-expect-error -- the same through assign
fabric.assign({ id: 2 });
// @ts-expect-error -- and in a subclass
void silk.update({ grade: 'a' });
// @ts-expect-error -- an unknown attribute
void fabric.update({ colour: 'red' });
// @ts-expect-error -- a subclass's attribute on its parent
fabric.assign({ threads: 1 });
// @ts-expect-error -- a value of the wrong type
silk.assign({ threads: '1' });
// @ts-expect-error -- the same in a constructor
new Fabric({ name: 1 });
// @ts-expect-error -- a method as an attribute
new Fabric({ save: fabric.save });
// @ts-expect-error -- a member of Model as an attribute
new Fabric({ isDirty: true });
