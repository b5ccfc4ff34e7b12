// scripts/lib/package.js puts these in as it bundles.

declare const ENGINE_BASE64: string;
declare const WORKLET_SOURCE: string;
