// Loaded before a command, it writes what the whole process used to descriptor 3 as the process ends.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
    writeSync(3, JSON.stringify({ seconds: process.uptime(), cpuSeconds, megabytes: (maxRSS * 1024) / 1e6 }));
  });
}
