// dist/THIRD-PARTY.txt: the bundles hold copies of their dependencies, whose licences must travel with them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

export function buildNotices() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const shipped = Object.entries(packages).filter(([path, { dev, optional }]) => path && !dev && !optional);
  const notices = shipped.map(([path, { version, license }]) => {
    const files = readdirSync(path).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name));
    const texts = files.map((name) => readFileSync(`${path}/${name}`, 'utf8').trim());
    return [`== ${path.split('node_modules/').at(-1)} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
  });
  writeFileSync('dist/THIRD-PARTY.txt', `${notices.join('\n\n')}\n`);
}
