import { expect, test } from 'vitest';
import { prefixDataDir, searchedDataDirs, userDataDir, type System } from '../../kernel/paths.js';

const linux = (env = {}): System => ({ platform: 'linux', home: '/home/zoë b', env });
const mac = (env = {}): System => ({ platform: 'darwin', home: '/Users/zoë b', env });
const windows = (env = {}): System => ({ platform: 'win32', home: 'C:\\Users\\Zoë B', env });

test.each([
  [linux(), '/home/zoë b/.local/share/jupyter'],
  [linux({ XDG_DATA_HOME: '/data' }), '/data/jupyter'],
  [linux({ XDG_DATA_HOME: '', JUPYTER_DATA_DIR: '' }), '/home/zoë b/.local/share/jupyter'],
  [linux({ XDG_DATA_HOME: '/data', JUPYTER_DATA_DIR: '/mine' }), '/mine'],
  [mac({ XDG_DATA_HOME: '/data' }), '/Users/zoë b/Library/Jupyter'],
  [mac({ JUPYTER_PLATFORM_DIRS: '1' }), '/Users/zoë b/Library/Application Support/Jupyter'],
  [mac({ JUPYTER_PLATFORM_DIRS: 'False' }), '/Users/zoë b/Library/Jupyter'],
  [windows({ APPDATA: 'D:\\Roaming' }), 'D:\\Roaming\\jupyter'],
  [windows(), 'C:\\Users\\Zoë B\\.jupyter\\data'],
  [windows({ JUPYTER_PLATFORM_DIRS: '1', LOCALAPPDATA: 'D:\\Local' }), 'D:\\Local\\jupyter'],
])('the user folder of %o', (system, folder) => {
  expect(userDataDir(system)).toBe(folder);
});

test('a prefix has share/jupyter', () => {
  expect(prefixDataDir(windows(), 'C:\\Program Files\\Python')).toBe('C:\\Program Files\\Python\\share\\jupyter');
  expect(prefixDataDir(mac(), '/opt/homebrew/')).toBe('/opt/homebrew/share/jupyter');
});

test('JUPYTER_PATH comes first, then the environment, the user and the machine', () => {
  const system = windows({ JUPYTER_PATH: 'C:\\a;D:\\b', APPDATA: 'C:\\R', PROGRAMDATA: 'C:\\P' });
  expect(searchedDataDirs(system, 'C:\\env')).toEqual([
    'C:\\a',
    'D:\\b',
    'C:\\env\\share\\jupyter',
    'C:\\R\\jupyter',
    'C:\\P\\jupyter',
  ]);
  expect(searchedDataDirs(linux(), '/usr')[0]).toBe('/home/zoë b/.local/share/jupyter');
});
