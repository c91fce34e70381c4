import { createApi, type ApiOptions, type Keeper, type PetAllParams } from './sdk/index.js';

/** Calls every kind of method that the SDK has, and returns what it read. */
export async function rounds(options: ApiOptions) {
  const api = createApi(options);

  const cat = new api.Cat({ name: 'Mia', lives: 9, bornOn: new Date('2030-01-15') });
  await cat.create();
  await cat.update({ lives: 8 });
  const photo = await cat.uploadPhoto({ file: new File(['purr'], 'mia.txt'), caption: 'Asleep' });
  await cat.destroy();

  const params: PetAllParams = { perPage: 1, bornAfter: new Date('2029-01-01') };
  const pets = await api.Pet.all(params).toArray();

  const team = await api.Team.find({ shelter: 'bern', slug: 'night' });
  const leader: Keeper = team.leader;
  const leaderName = leader.fullName;
  await team.update({ displayName: 'Owls', leaderInput: 2, metadataInput: { shift: 'late' } });

  const visits = await api.VisitRepresentation.all({ first: 0, max: 1 });
  const report = await api.ReportsApi.dailyReport({ xTimeZone: 'UTC' });

  return {
    catId: cat.id,
    photoUrl: photo.downloadUrl,
    areDogs: pets.map((pet) => pet instanceof api.Dog),
    leaderName,
    teamErrors: team.errorsValue,
    visitYears: visits.map((visit) => visit.startsAt.getUTCFullYear()),
    adoptedPets: report.adoptedPets,
  };
}
