import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { gitNameIn } from '../../../src/workspace/config/gitName';
import { networkPathFault } from '../../../src/io/networkPaths';
import { servePages } from '../../support/pages';
import { listener, vocabularyOf, collect } from '../../support/core';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { makeFolder } from '../../support/workspace';

describe('a project from someone else', () => {
  it('does not have its own "git" run for the name of the author', async () => {
    const folder = makeFolder({ git: '#!/bin/sh\necho Planted\n' });
    chmodSync(path.join(folder, 'git'), 0o755);
    execFileSync('git', ['init', '--quiet', folder]);
    execFileSync('git', ['-C', folder, 'config', 'user.name', 'Annotator A']);
    const { PATH } = process.env;
    // As Windows looks for programs.
    process.env.PATH = `.${path.delimiter}${PATH}`;
    try {
      assert.equal(await gitNameIn(folder), 'Annotator A');
    } finally {
      process.env.PATH = PATH;
    }
  });

  it('cannot name a file on another computer', () => {
    const isRefused = (named, folder = 'C:\\project') =>
      networkPathFault(named, folder, path.win32) !== undefined;
    for (const named of [
      '\\\\far\\share\\kb',
      '//far/share/kb',
      '/\\far@SSL/share/kb',
      '\\\\?\\UNC\\far\\share\\kb',
      '\\\\.\\pipe\\kb',
    ]) {
      assert.ok(isRefused(named), named);
      assert.ok(isRefused(named, '\\\\near\\share\\project'), named);
    }
    for (const named of ['kb', '..\\kb', 'Z:\\kb', '\\\\?\\C:\\kb']) {
      assert.ok(!isRefused(named), named);
    }
    assert.ok(!isRefused('kb', '\\\\near\\share\\project'));
    assert.ok(!isRefused('//NEAR/other/kb', '\\\\near\\share\\project'));
    assert.equal(networkPathFault('//data/kb', '/project', path.posix), undefined);
  });

  it('has none of the addresses in its vocabularies and corpora fetched', async () => {
    const server = await servePages({});
    const address = `${server.origin}/x`;
    const rdf =
      'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"';
    const contents = [
      `<rdf:RDF ${rdf}><owl:Ontology rdf:about="urn:o"><owl:imports rdf:resource="${address}"/></owl:Ontology></rdf:RDF>`,
      `<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM "${address}">]><rdf:RDF ${rdf}>&e;</rdf:RDF>`,
      `format-version: 1.4\nimport: ${address}\n\n[Term]\nid: A:1\nname: gout\n`,
      `<?xml version="1.0"?><!DOCTYPE collection SYSTEM "${address}"><collection></collection>`,
      JSON.stringify({
        '@context': [address, 'http://www.w3.org/ns/anno.jsonld'],
        type: 'Annotation',
        target: address,
      }),
    ];
    try {
      for (const content of contents) {
        const file = path.join(makeFolder({ input: content }), 'input');
        // Some are refused, which is as good.
        await Promise.allSettled([vocabularyOf(content), collect(readCorpus([file], listener()))]);
      }
      assert.deepEqual(server.requests, []);
    } finally {
      server.close();
    }
  });
});
