// Installs the locked dependencies unless they are there already. It is plain JavaScript, because it runs on Node 20.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} path @returns {Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});

const installed = packagesIn('node_modules/.package-lock.json');
const outdated = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
);
// The pinned tools want a newer Node, which is one of the packages, so npm's warnings about that are left out.
if (outdated)
  execSync('npm ci --include=dev --prefer-offline --no-audit --no-fund --loglevel=error', { stdio: 'inherit' });
