// Lists the devices' outside certificates.
import type { DeviceRecord } from '../rig/core/journal/journal.js';
import { htmlTable } from './markup.js';

/** Empty when no device has any. */
export function certificateTable(devices: readonly DeviceRecord[]): string {
  const rows = devices.flatMap(({ name, certificates = [] }) =>
    certificates.map(({ test, standard = '', issuer, number, date = '', file, sha256 }) => [
      name,
      test,
      standard,
      issuer,
      number,
      date,
      file ? `${file}, SHA-256 ${sha256}` : 'none given',
    ]),
  );
  if (rows.length === 0) return '';
  const heading = ['Device', 'Test', 'Standard', 'Issuer', 'Number', 'Date', 'Document'];
  return `<p><b>These tests were done elsewhere. Safeside has not checked them, and they are no part of its verdict.</b></p>${htmlTable(heading, rows)}`;
}
