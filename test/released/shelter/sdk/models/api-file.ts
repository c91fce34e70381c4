import { Read } from 'kyrie';

export class ApiFile {
  @Read() readonly downloadUrl!: string;
}
